<!-- Stands in for the editor while several annotations are selected: what can be done to all at once. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import type { ActionId } from "../../kit/actions/action";
  import type { Body } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { registered } from "../../state/extensions";
  import { tagEach, untagEach } from "../../state/manyEdits.svelte";
  import { usePane } from "../../state/panes.svelte";
  import EditorFrame from "./EditorFrame.svelte";
  import TagsField from "./TagsField.svelte";

  const pane = usePane();

  const MOST_TAGS = 30;
  const ACTIONS: ActionId[] = [
    "joinShapes",
    "subtractShapes",
    "copyShapes",
    "hideSelected",
    ...registered("selectionActions").flat(),
  ];

  // A tag that is still being typed when the selection ends is meant for that selection.
  let views = pane.many;
  $effect(() => void (pane.many.length > 0 && (views = pane.many)));

  const tags = $derived.by(() => {
    const counts: Record<string, number> = Object.create(null);
    for (const view of pane.many)
      for (const tag of new Set(view.tags)) counts[tag] = (counts[tag] ?? 0) + 1;
    return Object.entries(counts)
      .sort((a, b) => b[1] - a[1])
      .slice(0, MOST_TAGS)
      .map(([value, count]) => ({
        id: value,
        value,
        some: count < pane.many.length ? count : undefined,
      }));
  });

  function deselect() {
    pane.select(null);
    pane.focus();
  }
</script>

<EditorFrame aria-label={t("many.title")}>
  {#snippet header()}
    <h3 class="grow clipped" aria-live="polite">
      {t("many.selected", { count: pane.many.length })}
    </h3>
    <ActionButton id="zoomToSelection" />
    <ActionButton id="lock" />
    <ActionButton id="delete" />
    <IconButton icon={X} label={t("many.deselect")} onclick={deselect} />
  {/snippet}
  <TagsField
    {tags}
    add={(tag, source) => tagEach(views, tag, source)}
    remove={({ id }: Body) => untagEach(views, id)}
  />
  <div class="actions">
    {#each ACTIONS.filter((id) => pane.actions.isEnabled(id)) as id (id)}
      <button class="button quiet" onclick={() => pane.actions.perform(id)}>
        {pane.actions.labelOf(id)}
      </button>
    {/each}
  </div>
</EditorFrame>

<style>
  .actions {
    display: grid;
    justify-items: start;
    margin-inline: -6px;
  }
</style>
