<!-- The frame for a viewer whose content is read and then selected in, such as a text or a table. -->
<script lang="ts" generics="Content">
  import type { Snippet } from "svelte";
  import type { ActionId } from "../kit/actions/action";
  import KeyCaps from "../kit/actions/KeyCaps.svelte";
  import { asFailure } from "../kit/api/call";
  import { t } from "../kit/messages/t";
  import Banner from "../kit/widgets/Banner.svelte";
  import { hasContent } from "../state/canvasKinds";
  import { usePane } from "../state/panes.svelte";

  interface Props {
    load: (canvas: number) => Promise<Content>;
    content: Snippet<[content: Content, canvas: number]>;
    /** Offered for the draft selector while they are enabled, besides annotating it. */
    actions?: ActionId[];
  }
  let { load, content, actions = [] }: Props = $props();

  const pane = usePane();
  // Derived as a primitive, so that the content is not read again for an unchanged copy of the canvas.
  const key = $derived(hasContent(pane.canvas) ? pane.canvas?.key : undefined);

  $effect(() => {
    void key;
    return () => queueMicrotask(() => (pane.draftSelector = null));
  });
</script>

{#each key === undefined ? [] : [key] as canvas (canvas)}
  <div class="viewer-area">
    {#await load(canvas) then loaded}
      {@render content(loaded, canvas)}
    {:catch error}
      <Banner title={t("state.unsupported")} message={asFailure(error).message} />
    {/await}
    {#if pane.draftSelector}
      <!-- A press here must not take the selection away from the text. -->
      <div
        class="floating line"
        role="presentation"
        onmousedown={(event) => event.preventDefault()}
      >
        <button class="button quiet" onclick={() => pane.actions.perform("annotateSelection")}>
          {t("action.annotateSelection")}
          <KeyCaps shortcut="Enter" />
        </button>
        {#each actions.filter((id) => pane.actions.isEnabled(id)) as id (id)}
          <button class="button quiet" onclick={() => pane.actions.perform(id)}>
            {t(`action.${id}`)}
          </button>
        {/each}
      </div>
    {/if}
  </div>
{/each}

<style>
  .floating {
    position: absolute;
    inset: auto 0 18px;
    z-index: 3;
    width: fit-content;
    margin: auto;
    padding: 4px;
  }
</style>
