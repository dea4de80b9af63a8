<!-- A few words on each shape in view. They stay upright however the page is turned or mirrored. -->
<script lang="ts">
  import { type Bounds, boundsOfPoints } from "../kit/geometry/points";
  import { transcriptionOf } from "../state/describe";
  import { usePane } from "../state/panes.svelte";
  import { overlaps } from "./preparedShapes";
  import type { ShapeLayer } from "./shapeLayer";
  import { stageOf } from "./stage.svelte";
  import type { Surface } from "./surface";

  let { surface, shapes }: { surface: Surface; shapes: ShapeLayer } = $props();

  const pane = usePane();
  const stage = stageOf(pane);

  const MOST = 150;
  /** Among more shapes than this, labels would only hide them. */
  const MOST_SHAPES = 2000;
  // In screen pixels. A label is cut off at its reckoned width.
  const [HEIGHT, LETTER, WIDEST] = [17, 6.6, 160];

  const labels = $derived.by(() => {
    if (stage.isMoving) return [];
    void [pane.shown, pane.crowd?.heldArea, stage.centre, stage.unit, stage.rotation];
    const placed: { id: string; text: string; colour: string; box: Bounds }[] = [];
    const { inView } = shapes;
    for (const { view, colour, strokes } of inView.length > MOST_SHAPES ? [] : inView) {
      const text = view.tags.join(", ") || transcriptionOf(view) || view.summary;
      if (!text) continue;
      const corners = strokes.flatMap(({ points }) => points.map((at) => surface.toScreen(at)));
      const [left, top] = boundsOfPoints(corners);
      const [x, y] = [Math.round(Math.max(0, left - 1)), Math.round(Math.max(0, top - HEIGHT - 2))];
      const box: Bounds = [x, y, x + Math.min(WIDEST, 16 + LETTER * text.length), y + HEIGHT];
      if (placed.some((other) => overlaps(other.box, box))) continue;
      if (placed.push({ id: view.id, text, colour, box }) === MOST) break;
    }
    return placed;
  });
</script>

<!-- The list says the same to a screen reader. -->
<div class="shape-labels" aria-hidden="true">
  {#each labels as { id, text, colour, box: [left, top, right] } (id)}
    <span
      class="clipped"
      dir="auto"
      style:left="{left}px"
      style:top="{top}px"
      style:max-width="{right - left}px"
      style:background={colour}
    >
      {text}
    </span>
  {/each}
</div>

<style>
  div {
    pointer-events: none;
  }
  span {
    position: absolute;
    padding: 0 4px;
    border-radius: 3px;
    color: #16181c;
    font: 600 11px / 17px var(--font);
  }
</style>
