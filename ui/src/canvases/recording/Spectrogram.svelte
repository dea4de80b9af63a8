<!-- The frequencies of the sound in view, from 0 to 8 kHz, as a row of pictures. -->
<script lang="ts" module>
  /** With more in view than this, in seconds, it would take long to make and show nothing. */
  export const LONGEST_SPECTROGRAM = 600;
</script>

<script lang="ts">
  import { clamp } from "../../kit/geometry/points";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import { session } from "../../state/session.svelte";
  import { playerOf } from "./player.svelte";
  import { timelineZoomOf } from "./timelineZoom.svelte";
  import { PEAKS_PER_SECOND, RULER_HEIGHT } from "./waveform";

  let { width, xOf }: { width: number; xOf: (time: number) => number } = $props();

  const pane = usePane();
  const player = playerOf(pane);
  const zoom = timelineZoomOf(pane);

  const TILE_PIXELS = 512;
  const TOP_KILOHERTZ = 8;
  let height = $state(0);
  /** As many marks as have room. */
  const marks = $derived(height < 80 ? [4] : [2, 4, 6]);
  let failed = $state<string>();

  const tiles = $derived.by(() => {
    // Powers of two, so that a small zoom or a move along uses the same pictures again.
    const ideal = (zoom.span / Math.max(1, width)) * TILE_PIXELS;
    const seconds = clamp(2 ** Math.floor(Math.log2(ideal)), 0.5, 64);
    return player.waveforms.flatMap(({ take, start, peaks }) => {
      const length = peaks.length / PEAKS_PER_SECOND;
      const until = Math.min(length, zoom.from + zoom.span - start);
      const found = [];
      const first = Math.max(0, Math.floor((zoom.from - start) / seconds));
      for (let from = first * seconds; from < until; from += seconds) {
        const to = Math.min(from + seconds, length);
        const pixels = Math.ceil((TILE_PIXELS * (to - from)) / seconds);
        const src = `${session.current.server}/spectrogram/${pane.canvas?.key}/${take}/${from}/${to}/${pixels}`;
        found.push({
          src,
          left: Math.round(xOf(start + from)),
          right: Math.round(xOf(start + to)),
        });
      }
      return found;
    });
  });
</script>

<div bind:clientHeight={height} class="spectrogram" style:top="{RULER_HEIGHT}px">
  {#each tiles as { src, left, right } (src)}
    <img
      {src}
      alt=""
      style:left="{left}px"
      style:width="{right - left}px"
      onerror={() => (failed = src)}
    />
  {/each}
  {#each marks as kilohertz (kilohertz)}
    <span style:bottom="{(100 * kilohertz) / TOP_KILOHERTZ}%">{kilohertz} kHz</span>
  {/each}
  {#if tiles.some(({ src }) => src === failed)}
    <p class="timeline-remark">{t("spectrogram.failed")}</p>
  {/if}
</div>

<style>
  .spectrogram {
    position: absolute;
    inset: 0;
    pointer-events: none;
  }
  img {
    position: absolute;
    height: 100%;
  }
  span {
    position: absolute;
    left: 6px;
    padding: 0 3px;
    border-radius: 3px;
    background: var(--panel);
    color: var(--text-soft);
    font-size: 10px;
    line-height: 13px;
    transform: translateY(50%);
  }
  span::before {
    content: "";
    position: absolute;
    top: 50%;
    right: 100%;
    width: 6px;
    border-top: 1px solid var(--text);
  }
  /* Phoneticians read it as ink on paper. */
  :global(:root:not([data-theme="dark"])) img {
    filter: invert(1);
  }
</style>
