<script lang="ts">
  import { page } from "../annotations/page.svelte";
  import UnsavedBanner from "../annotations/UnsavedBanner.svelte";
  import DocumentView from "../documents/DocumentView.svelte";
  import ToolRail from "../drawing/ToolRail.svelte";
  import Notices from "../feedback/Notices.svelte";
  import { t } from "../i18n/t";
  import { hasContent, isDocument, isRecording } from "../library/canvasState";
  import MapControls from "../maps/MapControls.svelte";
  import Deck from "../recordings/Deck.svelte";
  import { layout } from "../shell/layout.svelte";
  import Welcome from "../shell/Welcome.svelte";
  import Splitter from "../widgets/Splitter.svelte";
  import ImageChoices from "./ImageChoices.svelte";
  import PageBar from "./PageBar.svelte";
  import Scene from "./Scene.svelte";
  import StateBanner from "./StateBanner.svelte";
  import ViewControls from "./ViewControls.svelte";

  /** Sound has nothing to draw on, and gives its timeline the whole stage. */
  const scene = $derived.by(() => {
    const kind = page.canvas?.kind;
    if (!kind || kind === "audio" || isDocument(page.canvas)) return null;
    return kind === "video" ? "film" : kind === "map" ? "world" : "scan";
  });
  // Primitives, so that a document is not read again whenever its canvas is fetched.
  const key = $derived(page.canvas?.key);
  const documentKind = $derived.by(() => {
    const kind = page.canvas?.kind;
    return (kind === "text" || kind === "table") && hasContent(page.canvas) && kind;
  });
</script>

<PageBar />
<UnsavedBanner />
{#if page.canvas}<StateBanner canvas={page.canvas} />{/if}
<div class="stage">
  {#if scene}
    <div class="desk">
      {#key scene}<Scene kind={scene} />{/key}
      <ToolRail />
      {#if scene === "world"}<MapControls />{:else}<ImageChoices />{/if}
      <ViewControls />
      <Notices />
    </div>
  {:else if documentKind && key !== undefined}
    <div class="desk">
      {#key key}<DocumentView canvas={key} kind={documentKind} />{/key}
    </div>
  {:else if !page.canvas}
    <div class="desk"><Welcome /></div>
  {/if}
  {#if isRecording(page.canvas)}
    {#if scene}
      <Splitter
        label={t("layout.resizeTimeline")}
        panel="below"
        min={140}
        max={480}
        bind:size={layout.panels.timelineHeight}
      />
    {/if}
    <div class="deck" style:height={scene ? `${layout.panels.timelineHeight}px` : "100%"}>
      <Deck />
    </div>
  {/if}
  {#if !scene}<Notices />{/if}
</div>

<style>
  .stage,
  .deck {
    display: flex;
    flex-direction: column;
  }
  .stage,
  .desk {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: hidden;
  }
  .desk {
    background: var(--desk);
  }
</style>
