<!-- A line's own strip of the picture, with its neighbours paled. -->
<script lang="ts" module>
  import type { CanvasView, Point } from "../../kit/api/bindings";
  import { boundsOfPoints } from "../../kit/geometry/points";
  import { partOf } from "../../state/thumbnails";

  const GREATEST_WIDTH = 1600;

  /** With a margin, since outlines often cut off ascenders and accents. */
  export function stripOf({ key, width, height }: CanvasView, outline: Point[]) {
    const [left, top, right, bottom] = boundsOfPoints(outline);
    const margin = Math.max(2, Math.min(bottom - top, right - left) / 5);
    const [x, y] = [Math.max(0, Math.floor(left - margin)), Math.max(0, Math.floor(top - margin))];
    const w = Math.max(1, Math.floor(Math.min(width ?? Infinity, right + margin)) - x);
    const h = Math.max(1, Math.floor(Math.min(height ?? Infinity, bottom + margin)) - y);
    return { x, y, w, h, src: partOf(key, [x, y, w, h], GREATEST_WIDTH) };
  }
</script>

<script lang="ts">
  import { t } from "../../kit/messages/t";
  import { CHANNELS, curveOf, isPlain, type Tone } from "../../kit/pixels/tone";

  interface Props {
    canvas: CanvasView;
    outline: Point[];
    isRightToLeft: boolean;
    tone: Tone;
  }
  let { canvas, outline, isRightToLeft, tone }: Props = $props();

  const { x, y, w, h, src } = $derived(stripOf(canvas, outline));

  const id = $props.id();
  const mixing = $derived(
    CHANNELS.map((own) => `${CHANNELS.map((one) => Number(one === (tone.channel ?? own)))},0,0`),
  );
  const tableValues = $derived(
    [...curveOf(tone)].map((value) => (tone.inverted ? 255 - value : value) / 255).join(" "),
  );
</script>

<svg
  viewBox="{x} {y} {w} {h}"
  preserveAspectRatio={isRightToLeft ? "xMaxYMax" : "xMinYMax"}
  role="img"
  aria-label={t("pageText.strip")}
>
  <filter {id} color-interpolation-filters="sRGB">
    <feColorMatrix values="{mixing},0,0,0,1,0" />
    <feComponentTransfer>
      <feFuncR type="table" {tableValues} /><feFuncG type="table" {tableValues} /><feFuncB
        type="table"
        {tableValues}
      />
    </feComponentTransfer>
  </filter>
  <!-- Keyed, so that the line before is never shown over this one's text. -->
  {#key src}<image
      href={src}
      {x}
      {y}
      width={w}
      height={h}
      preserveAspectRatio="none"
      filter={isPlain(tone) ? undefined : `url(#${id})`}
    />{/key}
  <path d="M{x},{y}h{w}v{h}h{-w}zM{outline.join('L')}z" />
</svg>

<style>
  svg {
    display: block;
    width: 100%;
    height: 100%;
  }
  path {
    fill: white;
    fill-opacity: 0.45;
    fill-rule: evenodd;
  }
</style>
