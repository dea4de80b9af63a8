<!-- The ruler, waveform and playhead of a recording. Dragging over it marks a time range. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { clamp } from "../../kit/geometry/points";
  import { t } from "../../kit/messages/t";
  import { formatTime } from "../../kit/time/time";
  import { focusEditor } from "../../state/annotating";
  import { layout } from "../../state/layout.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { theme } from "../../state/theme.svelte";
  import AnnotationLanes from "./AnnotationLanes.svelte";
  import { playerOf } from "./player.svelte";
  import Spectrogram, { LONGEST_SPECTROGRAM } from "./Spectrogram.svelte";
  import { timelineZoomOf } from "./timelineZoom.svelte";
  import { markPassage, startWriting } from "./transcribing";
  import { transcriptOf } from "./transcript.svelte";
  import { drawWaveform, RULER_HEIGHT } from "./waveform";

  const pane = usePane();
  const player = playerOf(pane);
  const zoom = timelineZoomOf(pane);

  const DRAG_PIXELS = 4;
  let track: HTMLElement;
  let canvas: HTMLCanvasElement;
  let width = $state(0);
  let height = $state(0);
  /** On the ruler a drag moves the playhead; on the waveform it marks a range. */
  let press = $state.raw<{ x: number; time: number; scrubbing: boolean } | null>(null);
  let draggedTo = $state<number | null>(null);

  const xOf = (time: number) => ((time - zoom.from) / zoom.span) * width;
  function timeAt({ clientX }: MouseEvent): number {
    const share = (clientX - track.getBoundingClientRect().left) / width;
    return clamp(zoom.from + share * zoom.span, 0, player.duration);
  }

  const wantsSpectrogram = $derived(layout.panels.spectrogram && player.waveforms.length > 0);
  const showsSpectrogram = $derived(wantsSpectrogram && zoom.span <= LONGEST_SPECTROGRAM);

  const shaded = $derived.by(() => {
    if (press && draggedTo !== null) return player.rangeBetween(press.time, draggedTo);
    return player.markedIn === null
      ? pane.selection?.range
      : player.rangeBetween(player.markedIn, player.time);
  });

  $effect(() => {
    void theme.current;
    drawWaveform(canvas, showsSpectrogram ? [] : player.waveforms, {
      from: zoom.from,
      span: zoom.span,
      width,
      height,
    });
  });
  $effect(() => {
    const { time } = player;
    untrack(() => zoom.reveal(time));
  });

  function onpointerdown(event: PointerEvent) {
    if (event.button !== 0) return;
    track.setPointerCapture(event.pointerId);
    const scrubbing = event.clientY - track.getBoundingClientRect().top < RULER_HEIGHT;
    press = { x: event.clientX, time: timeAt(event), scrubbing };
  }

  function onpointermove(event: PointerEvent) {
    if (press?.scrubbing) player.seek(timeAt(event));
    else if (press && Math.abs(event.clientX - press.x) > DRAG_PIXELS) draggedTo = timeAt(event);
  }

  function onpointerup(event: PointerEvent) {
    if (press && draggedTo !== null)
      void markPassage(pane, player.rangeBetween(press.time, timeAt(event)));
    else if (press) player.seek(timeAt(event));
    press = draggedTo = null;
  }

  function onwheel(event: WheelEvent) {
    event.preventDefault();
    const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (sideways) zoom.from += ((event.deltaX || event.deltaY) / width) * zoom.span;
    else zoom.zoomBy(2 ** clamp(-event.deltaY / 200, -1, 1), timeAt(event));
  }

  function onkeydown(event: KeyboardEvent) {
    const by = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
    if (by) player.seek(player.time + by * (event.shiftKey ? 10 : 1));
    else if (event.key === "Enter" && pane.selection && !transcriptOf(pane).current)
      void focusEditor("text");
    else if (event.key === "Enter") void startWriting(pane);
    else if (event.key !== "Escape") return;
    else if (press || player.markedIn !== null) press = draggedTo = player.markedIn = null;
    else pane.select(null);
    event.preventDefault();
  }
</script>

<div class="timeline">
  <div
    bind:this={track}
    bind:clientWidth={width}
    bind:clientHeight={height}
    class="track"
    data-viewer
    role="slider"
    tabindex="0"
    aria-label={t("player.timeline")}
    aria-valuemin={0}
    aria-valuemax={Math.ceil(player.duration)}
    aria-valuenow={Math.floor(player.time)}
    aria-valuetext={formatTime(Math.floor(player.time), 0)}
    aria-busy={!(player.settled && player.framesKnown) && !player.failure}
    {onpointerdown}
    {onpointermove}
    {onpointerup}
    {onwheel}
    {onkeydown}
  >
    <canvas bind:this={canvas}></canvas>
    {#if showsSpectrogram}
      <Spectrogram {width} {xOf} />
    {:else if wantsSpectrogram}
      <p class="timeline-remark">{t("spectrogram.zoomIn")}</p>
    {/if}
    {#if shaded}
      {const left = $derived(Math.max(-2, xOf(shaded.start)))}
      {const right = $derived(Math.min(width + 2, xOf(shaded.end ?? player.duration)))}
      {#if right >= left}<div
          class="shaded"
          style:left="{left}px"
          style:width="{right - left}px"
        ></div>{/if}
    {/if}
  </div>
  <AnnotationLanes {width} {xOf} {timeAt} />
  <div class="playhead" style:transform="translateX({Math.round(xOf(player.time))}px)"></div>
  {#if zoom.span < player.duration}
    <input
      type="range"
      aria-label={t("player.scroll")}
      min="0"
      max={player.duration - zoom.span}
      step={zoom.span / 100}
      style:--share="{(100 * zoom.span) / player.duration}%"
      bind:value={zoom.from}
    />
  {/if}
</div>

<style>
  .timeline {
    position: relative;
    display: flex;
    flex: var(--timeline-flex);
    flex-direction: column;
    min-height: 0;
    overflow: hidden;
    border-top: 1px solid var(--line);
    background: var(--field);
  }
  .track {
    position: relative;
    flex: 0 0 var(--track-height);
    outline: none;
    cursor: text;
    touch-action: none;
  }
  .track:focus-visible {
    box-shadow: inset 0 2px var(--accent);
  }
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  .track :global(.timeline-remark) {
    position: absolute;
    inset: auto 6px 4px auto;
    padding: 0 6px;
    border-radius: 4px;
    background: var(--panel);
    color: var(--text-soft);
    font-size: var(--text-small);
  }
  .shaded {
    position: absolute;
    inset-block: 22px 0;
    border-inline: 1px solid #e0a100;
    background: rgb(255 197 61 / 18%);
  }
  .playhead {
    position: absolute;
    inset: 0 auto 0 0;
    width: 1px;
    background: var(--danger);
    pointer-events: none;
  }
  .playhead::before {
    content: "";
    position: absolute;
    left: -5px;
    border: 5.5px solid transparent;
    border-top: 7px solid var(--danger);
  }
  /* It stands for a scroll bar, and looks like one. */
  input {
    position: relative;
    flex: none;
    height: 14px;
    padding: 0 4px;
    outline-offset: -2px;
    background: var(--panel);
    appearance: none;
  }
  input::-webkit-slider-thumb {
    width: max(32px, var(--share));
    height: 6px;
    border: 0;
    border-radius: 3px;
    background: var(--line-strong);
    box-shadow: none;
    appearance: none;
  }
</style>
