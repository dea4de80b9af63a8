<!-- Says why a canvas cannot be shown as it should be, and offers the actions that may help. -->
<script lang="ts">
  import type { ActionId } from "../kit/actions/action";
  import type { CanvasView } from "../kit/api/bindings";
  import { t } from "../kit/messages/t";
  import Banner from "../kit/widgets/Banner.svelte";
  import type { CanvasProblem } from "../state/canvasKinds";
  import { usePane } from "../state/panes.svelte";

  let { canvas }: { canvas: CanvasView } = $props();

  const pane = usePane();

  const problem = $derived.by((): CanvasProblem | null => {
    const { state, note, id } = canvas;
    if (state === "missing" || state === "changed") {
      const message = t(`canvasProblem.${state}`, { path: canvas.path ?? canvas.label });
      const choices: ActionId[] =
        state === "changed"
          ? ["useNewFile", "keepBothVersions", "relink"]
          : ["relink", "useOtherFile"];
      return { title: t(`state.${state}`), message, actions: choices };
    }
    // Another tool's file named this picture, and its id means nothing to a person.
    if (state === "placeholder" && id.startsWith("urn:x-postil:picture:")) {
      const message = t("canvasProblem.notFound", { name: canvas.label });
      return { title: t("state.placeholder"), message, actions: ["relink", "attachFile"] };
    }
    if (state === "placeholder") {
      const message = t("canvasProblem.placeholder", { id });
      return { title: t("state.placeholder"), message, actions: ["attachFile", "attachToPage"] };
    }
    if (state === "unsupported") {
      return {
        title: t("state.unsupported"),
        message: note ?? t("canvasProblem.unsupported"),
        actions: [],
      };
    }
    return pane.kind?.problem?.(pane) ?? null;
  });
</script>

{#if problem}
  <Banner title={problem.title} message={problem.message}>
    {#each problem.actions as id (id)}
      <button class="button" onclick={() => pane.actions.perform(id)}>{t(`action.${id}`)}</button>
    {/each}
  </Banner>
{/if}
