<!-- The annotations as bars under the waveform. The list beside the pane is their accessible form. -->
<script lang="ts">
  import type { AnnotationView, TimeRange } from "../../kit/api/bindings";
  import { usePane } from "../../state/panes.svelte";
  import { colourOf } from "../../state/tagColours.svelte";
  import { keyFramesOf } from "./keyFrames";
  import { type Bar, BAR_HEIGHT, layOut, paintBars } from "./lanes";
  import { passageOf } from "./passages";
  import { playerOf } from "./player.svelte";
  import { timelineZoomOf } from "./timelineZoom.svelte";
  import { transcriptOf } from "./transcript.svelte";

  interface Props {
    width: number;
    xOf: (time: number) => number;
    timeAt: (event: MouseEvent) => number;
  }
  let { width, xOf, timeAt }: Props = $props();

  const pane = usePane();
  const player = playerOf(pane);
  const zoom = timelineZoomOf(pane);
  const transcript = transcriptOf(pane);

  type Part = "start" | "end" | "whole";
  const THINNEST = 5;
  /** More than this are too thin to read or to drag, and are painted instead. */
  const MOST_ELEMENTS = 150;
  const DRAG_PIXELS = 3;
  let held: { part: Part; x: number; time: number; start: number; end: number } | null = null;
  let dragged = $state.raw<TimeRange | null>(null);

  const room = $derived((THINNEST / width) * zoom.span);
  const { bars, names, height } = $derived(
    layOut(pane.shown, transcript.speakers, player.duration, room),
  );
  const inView = $derived.by(() => {
    const { from, span } = zoom;
    return bars.filter(({ start, end }) => end >= from && start <= from + span);
  });
  const isCrowded = $derived(inView.length > MOST_ELEMENTS);
  const elements = $derived(
    isCrowded ? inView.filter(({ view }) => view.id === pane.selection?.view?.id) : inView,
  );

  const colourOfBar = ({ speaker, view }: Bar) =>
    transcript.colourOf(speaker) ?? colourOf(view.tags[0]);

  function paint(canvas: HTMLCanvasElement) {
    const { from, span } = zoom;
    const scale = width / span;
    Object.assign(canvas, { width, height });
    paintBars(canvas, inView, (time) => (time - from) * scale, colourOfBar);
  }

  function pickPainted(event: MouseEvent) {
    const time = timeAt(event);
    const distance = ({ start, end }: Bar) => Math.max(start - time, time - end, 0);
    const [nearest] = inView
      .filter(({ top }) => event.offsetY >= top && event.offsetY <= top + BAR_HEIGHT)
      .filter((bar) => distance(bar) <= room)
      .sort((a, b) => distance(a) - distance(b));
    if (!nearest) return;
    event.preventDefault();
    pane.select(nearest.view.id);
    pane.focus();
    pane.revealSelection();
  }

  function beginDrag(
    event: PointerEvent & { currentTarget: HTMLElement },
    view: AnnotationView,
    start: number,
    end: number,
  ) {
    if (event.button !== 0) return;
    event.preventDefault();
    const edge = event.target instanceof HTMLElement ? event.target.dataset.edge : undefined;
    pane.select(view.id);
    pane.focus();
    event.currentTarget.setPointerCapture(event.pointerId);
    held = {
      part: edge === "start" || edge === "end" ? edge : "whole",
      x: event.clientX,
      time: timeAt(event),
      start,
      end,
    };
  }

  function drag(event: PointerEvent) {
    if (!held || pane.selection?.isFixed) return;
    if (!dragged && Math.abs(event.clientX - held.x) < DRAG_PIXELS) return;
    const { part, start, end } = held;
    const time = timeAt(event);
    const by = Math.min(Math.max(time - held.time, -start), player.duration - end);
    dragged =
      part === "whole"
        ? player.rangeBetween(start + by, end + by)
        : player.rangeBetween(part === "start" ? end : start, time);
  }

  function release() {
    if (dragged) pane.selection?.setTime(dragged);
    else if (held) pane.revealSelection();
    held = dragged = null;
  }
</script>

<div class="lanes" aria-hidden="true">
  <div style:height="{height}px">
    {#if isCrowded}<canvas {@attach paint} onmousedown={pickPainted}></canvas>{/if}
  </div>
  {#each names as { name, top } (name)}
    <p class="name soft clipped" style:top="{top}px">{name}</p>
  {/each}
  {#each elements as bar (bar.view.id)}
    {const { view, start, end, top } = $derived(bar)}
    {const words = $derived(passageOf(view)?.text || view.summary)}
    {const selected = $derived(pane.isSelected(view.id))}
    {const range = $derived((selected && (dragged ?? pane.selection?.range)) || { start, end })}
    {const left = $derived(Math.max(-8, xOf(range.start)))}
    {const length = $derived(Math.min(width + 8, xOf(range.end ?? end)) - left)}
    <div
      class={["range small", { selected, marked: view.id === pane.hovered?.id }]}
      role="presentation"
      title={words}
      style:--colour={colourOfBar(bar)}
      style:top="{top}px"
      style:height="{BAR_HEIGHT}px"
      style:left="{left}px"
      style:width="{Math.max(THINNEST, length)}px"
      onpointerdown={(event) => beginDrag(event, view, start, end)}
      onpointermove={drag}
      onpointerup={release}
      onpointerenter={() => (pane.hovered = view)}
      onpointerleave={() => (pane.hovered = null)}
    >
      {#if length > 4 * THINNEST}
        <i data-edge="start"></i><span class="grow clipped" dir="auto">{words}</span><i
          data-edge="end"
        ></i>
      {/if}
      {#each dragged && selected ? [] : keyFramesOf(view) as { time } (time)}
        <b style:left="{xOf(time) - left}px"></b>
      {/each}
    </div>
  {/each}
</div>

<style>
  .lanes {
    position: relative;
    flex: 1 1 auto;
    max-height: var(--lanes-height, none);
    overflow: hidden auto;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  .range {
    position: absolute;
    display: flex;
    border-radius: 4px;
    background: color-mix(in srgb, var(--colour) 26%, var(--raised));
    box-shadow: inset 0 0 0 1px var(--colour);
    line-height: 16px;
    touch-action: none;
  }
  .marked {
    background: color-mix(in srgb, var(--colour) 38%, var(--raised));
  }
  .selected {
    z-index: 1;
    background: var(--colour);
    box-shadow: 0 0 0 1.5px var(--text);
    color: #16181c;
  }
  span {
    margin-block: 2px;
  }
  canvas {
    display: block;
    opacity: 0.75;
  }
  .name {
    position: absolute;
    inset-inline: 6px;
    font-size: 11px;
    line-height: 15px;
    pointer-events: none;
  }
  b {
    position: absolute;
    bottom: -3px;
    width: 6px;
    height: 6px;
    background: var(--text);
    pointer-events: none;
    transform: translateX(-3px) rotate(45deg);
  }
  i {
    flex: 0 0 6px;
    cursor: ew-resize;
  }
</style>
