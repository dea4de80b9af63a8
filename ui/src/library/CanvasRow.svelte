<script lang="ts">
  import AudioLines from "@lucide/svelte/icons/audio-lines";
  import Earth from "@lucide/svelte/icons/earth";
  import FileQuestionMark from "@lucide/svelte/icons/file-question-mark";
  import FileText from "@lucide/svelte/icons/file-text";
  import Film from "@lucide/svelte/icons/film";
  import Image from "@lucide/svelte/icons/image";
  import ImageOff from "@lucide/svelte/icons/image-off";
  import Table from "@lucide/svelte/icons/table";
  import { page } from "../annotations/page.svelte";
  import type { CanvasKind, CanvasView, SourceView } from "../api/bindings";
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";

  import type { Icon } from "../widgets/icon";
  import Thumbnail from "../widgets/Thumbnail.svelte";
  import { hasPicture } from "./canvasState";
  import { library } from "./library.svelte";
  import { thumbnailOf } from "./thumbnails";

  let { source, canvas }: { source: SourceView; canvas: CanvasView | undefined } = $props();

  $effect(() => {
    if (!canvas) library.list(source.key).catch(notices.fail);
  });

  // The open page's state is the fresher.
  const state = $derived(
    (canvas?.key === page.canvas?.key ? page.canvas : canvas)?.state ?? "ready",
  );
  const label = $derived(library.nameOf(canvas?.label ?? source.label));
  const pictured = $derived(hasPicture(canvas && { ...canvas, state }));
  const glyphs: Partial<Record<CanvasKind, Icon>> = {
    audio: AudioLines,
    video: Film,
    map: Earth,
    text: FileText,
    table: Table,
  };
  const fallback = $derived(
    glyphs[canvas?.kind ?? "image"] ??
      (pictured || !canvas ? Image : state === "placeholder" ? FileQuestionMark : ImageOff),
  );
</script>

<Thumbnail src={canvas && pictured ? thumbnailOf(canvas) : null} {fallback} />
<div class="grow">
  <!-- The names of scans often differ only at their ends. -->
  <p class="two-lines" dir="auto" title={label}>{label}</p>
  {#if state !== "ready" && state !== "online"}
    <p class="small clipped" class:kept={state === "kept"} class:wanting={state !== "kept"}>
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
  .wanting {
    color: var(--warning);
  }
</style>
