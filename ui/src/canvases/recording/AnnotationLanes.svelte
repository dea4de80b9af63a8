<!-- The annotations as bars under the waveform. The list beside the pane is their accessible form. -->
<script lang="ts">
  import type { AnnotationView, TimeRange } from "../../kit/api/bindings";
  import { lanesFor, rangeOf } from "../../kit/time/time";
  import { usePane } from "../../state/panes.svelte";
  import { colourOf } from "../../state/tagColours.svelte";
  import { playerOf } from "./player.svelte";
  import { timelineZoomOf } from "./timelineZoom.svelte";

  interface Props {
    width: number;
    xOf: (time: number) => number;
    timeAt: (event: MouseEvent) => number;
  }
  let { width, xOf, timeAt }: Props = $props();

  const pane = usePane();
  const player = playerOf(pane);
  const zoom = timelineZoomOf(pane);

  type Part = "start" | "end" | "whole";
  // Sound has the whole pane, and so room for three lines of each note.
  const roomy = $derived(pane.canvas?.kind === "audio");
  const laneHeight = $derived(roomy ? 58 : 24);
  const THINNEST = 5;
  const WRAPS_FROM = 70;
  const DRAG_PIXELS = 3;
  let held: { part: Part; x: number; time: number; start: number; end: number } | null = null;
  let dragged = $state.raw<TimeRange | null>(null);

  const bars = $derived.by(() => {
    const timed = pane.shown.flatMap((view) => {
      const range = rangeOf(view);
      return range ? [{ view, start: range.start, end: range.end ?? player.duration }] : [];
    });
    timed.sort((a, b) => a.start - b.start);
    // Only an instant is given room beyond its time, so that cues that follow on share a lane.
    const room = (THINNEST / width) * zoom.span;
    const lanes = lanesFor(
      timed.map(({ start, end }) => ({ start, end: end > start ? end : start + room })),
    );
    return timed.map((bar, index) => ({ ...bar, lane: lanes[index] ?? 0 }));
  });
  const inView = $derived(
    bars.filter(({ start, end }) => end >= zoom.from && start <= zoom.from + zoom.span),
  );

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
  {#each inView as { view, start, end, lane } (view.id)}
    {@const selected = pane.isSelected(view.id)}
    {@const range = (selected && (dragged ?? pane.selection?.range)) || { start, end }}
    {@const left = Math.max(-8, xOf(range.start))}
    {@const length = Math.min(width + 8, xOf(range.end ?? end)) - left}
    <div
      class="range small"
      class:selected
      class:marked={view.id === pane.hovered?.id}
      role="presentation"
      title={view.summary}
      style:--colour={colourOf(view.tags[0])}
      style:top="{4 + lane * laneHeight}px"
      style:height="{laneHeight - 3}px"
      style:left="{left}px"
      style:width="{Math.max(THINNEST, length)}px"
      onpointerdown={(event) => beginDrag(event, view, start, end)}
      onpointermove={drag}
      onpointerup={release}
      onpointerenter={() => (pane.hovered = view)}
      onpointerleave={() => (pane.hovered = null)}
    >
      {#if length > 4 * THINNEST}
        <i data-edge="start"></i><span
          class={["grow", roomy && length > WRAPS_FROM ? "wrapped" : "clipped"]}
          dir="auto"
        >
          {view.summary}
        </span><i data-edge="end"></i>
      {/if}
    </div>
  {/each}
</div>

<style>
  .lanes {
    position: relative;
    flex: 1;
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
    margin-block: 3px;
  }
  .wrapped {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }
  i {
    flex: 0 0 6px;
    cursor: ew-resize;
  }
</style>
