<!-- How a page's values are spread, with what the levels cut off shaded and their curve on top. -->
<script lang="ts">
  import type { CanvasView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { curveOf, histogramOf, type Tone } from "../../kit/pixels/tone";
  import { samplePage } from "./levels";

  let { canvas, tone }: { canvas: CanvasView; tone: Tone } = $props();

  // svelte-ignore state_referenced_locally (it is keyed on the canvas)
  const sample = samplePage(canvas);
  const channel = $derived(tone.channel);

  /** By the square root, or the paper's peak would flatten the ink. */
  function outlineOf(counts: number[]): string {
    const most = Math.sqrt(Math.max(1, ...counts));
    const steps = counts.map(
      (count, value) => `V${60 - (56 * Math.sqrt(count)) / most}H${value + 1}`,
    );
    return `M0,60${steps.join("")}V60z`;
  }
  const curve = $derived(
    [...curveOf(tone)].map((out, value) => `${value + 0.5},${59 - (58 * out) / 255}`),
  );
</script>

<div>
  {#await sample then pixels}
    <svg
      viewBox="0 0 256 60"
      preserveAspectRatio="none"
      role="img"
      aria-label={t("adjust.histogram")}
    >
      <rect width={tone.black} height="60" />
      <rect x={tone.white + 1} width={255 - tone.white} height="60" />
      <path d={outlineOf(histogramOf(pixels, channel))} />
      <polyline points={curve.join(" ")} />
    </svg>
  {:catch}
    <p class="soft small">{t("picture.noPixels")}</p>
  {/await}
</div>

<style>
  div {
    height: 56px;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--field);
  }
  svg {
    display: block;
    width: 100%;
    height: 100%;
  }
  p {
    padding: 6px;
  }
  rect {
    fill: var(--hover);
  }
  path {
    fill: var(--text-soft);
  }
  polyline {
    fill: none;
    stroke: var(--accent);
    stroke-width: 1.5;
    vector-effect: non-scaling-stroke;
  }
</style>
