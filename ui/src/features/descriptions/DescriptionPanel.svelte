<!-- The description of what is selected, in the place of the list of annotations. -->
<script lang="ts">
  import NotebookText from "@lucide/svelte/icons/notebook-text";
  import Quote from "@lucide/svelte/icons/quote";
  import X from "@lucide/svelte/icons/x";
  import { untrack } from "svelte";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import Segments from "../../kit/widgets/Segments.svelte";
  import { chosenNodes } from "../../state/navigation";
  import { overview } from "../../state/overview.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { tree } from "../../state/tree.svelte";
  import { descriptionFields, FORMS } from "./descriptionFields.svelte";
  import DescriptionForm from "./DescriptionForm.svelte";

  const pane = usePane();

  const chosen = $derived(
    chosenNodes(pane)
      .filter((key) => tree.entries.get(key)?.kind !== "search")
      .join(),
  );
  /** The same array for as long as the same nodes are chosen. */
  const nodes = $derived(chosen ? chosen.split(",").map(Number) : []);
  const [only] = $derived(nodes.length === 1 ? nodes : []);

  // An annotation's editor needs this place.
  let selection = untrack(() => pane.selection);
  $effect(() => {
    if (pane.selection && pane.selection !== selection) overview.describing = false;
    selection = pane.selection;
  });

  function close() {
    overview.describing = false;
    pane.focus();
  }
</script>

{#if overview.describing}
  <aside class="description" aria-label={t("description.title")}>
    <header class="bar">
      <h2 class="grow clipped" dir="auto">
        {#if only}{tree.nameOf(only)}
        {:else if nodes.length > 0}{t("description.many", { count: nodes.length })}
        {:else}{t("description.title")}{/if}
      </h2>
      <ActionButton id="copyCitation" icon={Quote} />
      <IconButton icon={X} label={t("dialog.close")} onclick={close} />
    </header>
    {#if nodes.length > 0}
      <div class="forms">
        <Segments
          label={t("description.form")}
          options={FORMS.map((value) => ({ value, label: t(`description.${value}`) }))}
          bind:chosen={descriptionFields.form}
        />
      </div>
      {#key nodes}<DescriptionForm {nodes} />{/key}
    {:else}
      <EmptyState
        icon={NotebookText}
        title={t("description.none")}
        hint={t("description.noneHint")}
      />
    {/if}
  </aside>
{/if}

<style>
  :global(:has(> .description)) {
    --description-width: 300px;
  }
  :global(:has(> .description) > aside:not(.description)) {
    display: none;
  }
  .description {
    display: flex;
    flex: none;
    flex-direction: column;
    width: var(--description-width);
    border-left: 1px solid var(--line);
    background: var(--panel);
  }
  header {
    padding-left: 14px;
  }
  .forms {
    margin: 0 14px 8px;
  }
</style>
