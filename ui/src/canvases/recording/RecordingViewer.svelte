<!-- Shows a recording: its timeline and its transcript, under the picture if it has one. -->
<script lang="ts" module>
  import { t } from "../../kit/messages/t";
  import Splitter from "../../kit/widgets/Splitter.svelte";
  import DrawingArea from "../../stage/DrawingArea.svelte";
  import { layout } from "../../state/layout.svelte";
  import type { Pane } from "../../state/pane.svelte";
  import { usePane } from "../../state/panes.svelte";
  import Captions from "./Captions.svelte";
  import PlayerPanel from "./PlayerPanel.svelte";
  import { transcriptOf } from "./transcript.svelte";
  import TranscriptPanel from "./TranscriptPanel.svelte";
  import VideoBackdrop from "./VideoBackdrop.svelte";

  const TRANSCRIPT_HEIGHT = 150;

  /** A film leaves room for a transcript only once it has one. */
  export const heightUnderVideo = (pane: Pane) =>
    layout.panels.timelineHeight + (transcriptOf(pane).isEmpty ? 0 : TRANSCRIPT_HEIGHT);
</script>

<script lang="ts">
  const pane = usePane();
  const isVideo = $derived(pane.canvas?.kind === "video");
  const hasTranscript = $derived(!isVideo || !transcriptOf(pane).isEmpty);
</script>

{#if isVideo}
  <DrawingArea spacePans={false}>
    {#snippet backdrop(surface)}<VideoBackdrop {surface} />{/snippet}
    {#snippet controls()}{#if layout.panels.captions}<Captions />{/if}{/snippet}
  </DrawingArea>
  <Splitter
    label={t("layout.resizeTimeline")}
    panel="below"
    min={140}
    max={480}
    bind:size={layout.panels.timelineHeight}
  />
{/if}
<div
  class={{ film: isVideo, transcribed: hasTranscript }}
  style:height={isVideo ? `${heightUnderVideo(pane)}px` : "100%"}
>
  <PlayerPanel />
  {#if hasTranscript}<TranscriptPanel />{/if}
</div>

<style>
  div {
    display: flex;
    flex-direction: column;
    --timeline-flex: 1;
    --track-height: 45%;
  }
  .transcribed {
    --timeline-flex: none;
    --track-height: clamp(90px, 17vh, 150px);
    --lanes-height: 21vh;
  }
  .film {
    max-height: 75%;
  }
  .film.transcribed {
    --track-height: 64px;
    --lanes-height: 80px;
  }
</style>
