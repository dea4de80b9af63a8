<!-- A canvas in the library: its thumbnail, its name, its state and its number of annotations. -->
<script lang="ts">
  import FileQuestionMark from "@lucide/svelte/icons/file-question-mark";
  import Image from "@lucide/svelte/icons/image";
  import ImageOff from "@lucide/svelte/icons/image-off";
  import type { CanvasView, SourceView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Thumbnail from "../../kit/widgets/Thumbnail.svelte";
  import { hasPicture, kindOf } from "../../state/canvasKinds";
  import { library } from "../../state/library.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { thumbnailOf } from "../../state/thumbnails";

  let { source, canvas }: { source: SourceView; canvas: CanvasView | undefined } = $props();

  const pane = usePane();

  $effect(() => {
    if (!canvas) library.list(source.key).catch(notices.fail);
  });

  // The open page's state is the fresher.
  const state = $derived(
    (canvas?.key === pane.canvas?.key ? pane.canvas : canvas)?.state ?? "ready",
  );
  const label = $derived(library.nameOf(canvas?.label ?? source.label));
  const pictured = $derived(hasPicture(canvas && { ...canvas, state }));
  const fallback = $derived(
    kindOf(canvas)?.icon ??
      (pictured || !canvas ? Image : state === "placeholder" ? FileQuestionMark : ImageOff),
  );
</script>

<Thumbnail src={canvas && pictured ? thumbnailOf(canvas) : null} {fallback} />
<div class="grow">
  <!-- The names of scans often differ only at their ends. -->
  <p class="two-lines" dir="auto" title={label}>{label}</p>
  {#if state !== "ready" && state !== "online"}
    <p class="small clipped" class:kept={state === "kept"} class:troubled={state !== "kept"}>
      {t(`state.${state}`)}
    </p>
  {/if}
</div>
{#if canvas?.annotations}
  <span class="count" title={t("annotations.count", { count: canvas.annotations })}>
    {t("number", { count: canvas.annotations })}
  </span>
{/if}

<style>
  .kept {
    color: var(--good);
  }
  .troubled {
    color: var(--warning);
  }
</style>
