<!-- Keeps the picture on top on the drawing surface, with its curtain and the points that align it. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Layer } from "../../kit/api/bindings";
  import { asFailure, call, unlessNotFound } from "../../kit/api/call";
  import type { Affine } from "../../kit/geometry/affine";
  import { clamp } from "../../kit/geometry/points";
  import { t } from "../../kit/messages/t";
  import { PLAIN_TONE, toneOf } from "../../kit/pixels/tone";
  import { PictureTiles } from "../../stage/pictureTiles";
  import { stageOf } from "../../stage/stage.svelte";
  import type { Surface } from "../../stage/surface";
  import { hasPicture } from "../../state/canvasKinds";
  import { pageViews } from "../../state/pageViews";
  import { usePane } from "../../state/panes.svelte";
  import OverlayControls from "./OverlayControls.svelte";
  import { overlayLayer } from "./overlayLayer";
  import { type Overlay, overlayOf } from "./overlays.svelte";

  /** It is keyed on the surface and on the picture. */
  let { surface, overlay }: { surface: Surface; overlay: Overlay } = $props();

  const pane = usePane();
  const [stage, own] = [stageOf(pane), overlayOf(pane)];
  const { key, id } = untrack(() => overlay);
  const canvas = Object.assign(document.createElement("canvas"), { className: "overlaid" });

  let label = $state("");
  let problem = $state("");
  let layers = $state.raw<Layer[]>([]);

  async function load() {
    const above = await unlessNotFound(call("canvas", { key }));
    if (above?.id !== id || !hasPicture(above)) return void (problem = t("overlay.gone"));
    label = above.label;
    const [all] = await Promise.all([call("layers", { canvas: key }), pageViews.load(key)]);
    // Of alternative images, the first.
    layers = all.filter(
      (one) => one.choice === null || one === all.find(({ choice }) => choice === one.choice),
    );
  }
  load().catch((error) => (problem = asFailure(error).message));

  const tiles = $derived(new PictureTiles(layers, toneOf(pageViews.known(key) ?? PLAIN_TONE)));
  /** As text, so that a slider, which changes none of its numbers, does not make the layer again. */
  const placementText = $derived(JSON.stringify(own.placement));
  const placement = $derived<Affine>(JSON.parse(placementText));
  const hasCurtain = $derived(overlay.mode === "curtain" && !own.picking);

  $effect(() =>
    surface.addBackdrop(
      [overlayLayer(canvas, tiles, placement, () => (problem = t("picture.noPixels")))],
      10,
    ),
  );
  $effect(() => {
    const side = pageViews.of(pane.canvas).mirrored
      ? `0 ${overlay.amount}% 0 0`
      : `0 0 0 ${overlay.amount}%`;
    const opacity = own.picking
      ? Number(own.picking === "above")
      : hasCurtain
        ? 1
        : overlay.amount / 100;
    Object.assign(canvas.style, {
      position: "absolute",
      width: "100%",
      height: "100%",
      opacity,
      clipPath: hasCurtain ? `inset(${side})` : "none",
      background: own.picking === "above" ? "var(--backdrop)" : "none",
    });
  });

  const marks = $derived.by(() => {
    void [stage.centre, stage.unit, stage.rotation];
    return own.picking ? own.marks.map((at) => surface.toScreen(at)) : [];
  });

  function drawCurtain({
    clientX,
    currentTarget,
    pointerId,
  }: PointerEvent & { currentTarget: HTMLElement }) {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { left = 0, width = 1 } = surface.map.getViewport()?.getBoundingClientRect() ?? {};
    own.change({ amount: clamp(Math.round((1000 * (clientX - left)) / width) / 10, 0, 100) });
  }
</script>

<!-- The slider does the same from the keyboard. -->
{#if hasCurtain}
  <div
    class="curtain"
    role="presentation"
    style:left="{overlay.amount}%"
    onpointerdown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
    onpointermove={drawCurtain}
  ></div>
{/if}
{#each marks as [x, y], index (index)}
  <span class="mark" style:left="{x}px" style:top="{y}px" aria-hidden="true">{index + 1}</span>
{/each}
<OverlayControls {overlay} {label} {problem} />

<style>
  .curtain {
    position: absolute;
    inset-block: 0;
    width: 14px;
    margin-left: -7px;
    background: linear-gradient(to right, #0000 5px, #0008 0 6px, #fff 0 8px, #0008 0 9px, #0000 0);
    cursor: ew-resize;
    touch-action: none;
  }
  .curtain::after {
    content: "";
    position: absolute;
    inset: calc(50% - 18px) 2px;
    border: 1px solid #0008;
    border-radius: 5px;
    background: #fff;
  }
  .mark {
    position: absolute;
    width: 20px;
    margin: -10px;
    border: 2px solid #fff;
    border-radius: 50%;
    background: #1463ff;
    color: #fff;
    font: 600 11px / 16px var(--font);
    text-align: center;
    pointer-events: none;
  }
</style>
