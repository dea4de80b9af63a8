<!-- Shows a recording: a video above its timeline, or a sound's timeline over the whole pane. -->
<script lang="ts">
  import { t } from "../../kit/messages/t";
  import Splitter from "../../kit/widgets/Splitter.svelte";
  import DrawingArea from "../../stage/DrawingArea.svelte";
  import { layout } from "../../state/layout.svelte";
  import { usePane } from "../../state/panes.svelte";
  import PlayerPanel from "./PlayerPanel.svelte";
  import VideoBackdrop from "./VideoBackdrop.svelte";

  const pane = usePane();
  const isVideo = $derived(pane.canvas?.kind === "video");
</script>

{#if isVideo}
  <DrawingArea spacePans={false}>
    {#snippet backdrop(surface)}<VideoBackdrop {surface} />{/snippet}
  </DrawingArea>
  <Splitter
    label={t("layout.resizeTimeline")}
    panel="below"
    min={140}
    max={480}
    bind:size={layout.panels.timelineHeight}
  />
{/if}
<div style:height={isVideo ? `${layout.panels.timelineHeight}px` : "100%"}><PlayerPanel /></div>

<style>
  div {
    display: flex;
    flex-direction: column;
  }
</style>
