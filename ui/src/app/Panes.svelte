<!-- The one pane, or the two with a splitter between them. A press or the focus makes one active. -->
<script lang="ts">
  import UnsavedBanner from "../features/saving/UnsavedBanner.svelte";
  import { clamp } from "../kit/geometry/points";
  import { t } from "../kit/messages/t";
  import Notices from "../kit/notices/Notices.svelte";
  import Splitter from "../kit/widgets/Splitter.svelte";
  import { layout } from "../state/layout.svelte";
  import { panes } from "../state/panes.svelte";
  import PaneView from "./PaneView.svelte";

  const SMALLEST = 200;
  let [width, height] = $state([0, 0]);

  const panels = $derived(layout.panels);
  const room = $derived(Math.max(2 * SMALLEST, panels.panesStacked ? height : width));
  const secondSize = $derived(
    Math.round(clamp(room * panels.secondShare, SMALLEST, room - SMALLEST)),
  );
</script>

<main class={{ stacked: panels.panesStacked }} bind:clientWidth={width} bind:clientHeight={height}>
  {#each panes.all as pane, index (pane)}
    {const isActive = $derived(pane === panes.active)}
    {#if index > 0}
      <Splitter
        label={t("layout.resizePanes")}
        panel={panels.panesStacked ? "below" : "right"}
        min={SMALLEST}
        max={room - SMALLEST}
        bind:size={() => secondSize, (size) => (panels.secondShare = size / room)}
      />
    {/if}
    <div
      class="pane"
      role="group"
      aria-label={t(index === 0 ? "panes.first" : "panes.second")}
      aria-current={panes.isSplit ? isActive : undefined}
      style:flex={index === 0 ? "1 1 0" : `0 0 ${secondSize}px`}
      onpointerdowncapture={() => (panes.active = pane)}
      onfocusin={() => (panes.active = pane)}
    >
      <PaneView {pane}>
        {#snippet banners()}{#if index === 0}<UnsavedBanner />{/if}{/snippet}
        {#snippet overlay()}{#if isActive}<Notices />{/if}{/snippet}
      </PaneView>
    </div>
  {/each}
</main>

<style>
  main {
    display: flex;
    flex: 1;
    min-width: 340px;
  }
  main > :global([role="separator"]:not(:hover)) {
    background: var(--line-strong);
  }
  .stacked {
    flex-direction: column;
  }
  .pane {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    overflow: hidden;
  }
</style>
