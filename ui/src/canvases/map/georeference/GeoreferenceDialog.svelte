<!-- Places a scan on the world, from pairs of matching points on the two. -->
<script lang="ts">
  import Crop from "@lucide/svelte/icons/crop";
  import Redo2 from "@lucide/svelte/icons/redo-2";
  import Undo2 from "@lucide/svelte/icons/undo-2";
  import { onDestroy, onMount, untrack } from "svelte";
  import type { CanvasView, Layer, Method, Point } from "../../../kit/api/bindings";
  import { boundsOfPoints } from "../../../kit/geometry/points";
  import { t } from "../../../kit/messages/t";
  import { notices } from "../../../kit/notices/notices.svelte";
  import { Attempt } from "../../../kit/widgets/attempt.svelte";
  import type { SystemChoice } from "../../../kit/widgets/CoordinateSystemDialog.svelte";
  import Dialog from "../../../kit/widgets/Dialog.svelte";
  import IconButton from "../../../kit/widgets/IconButton.svelte";
  import type { Closable } from "../../../kit/widgets/openDialog";
  import RadioGroup from "../../../kit/widgets/RadioGroup.svelte";
  import { scanBounds } from "../layers";
  import { project } from "../places";
  import { worldLayers } from "../worldLayers.svelte";
  import { worldSurface } from "../worldSurface";
  import type { Draft } from "./draft.svelte";
  import { Fitting } from "./fitting.svelte";
  import MapSide from "./MapSide.svelte";
  import PairTable from "./PairTable.svelte";
  import ScanSide from "./ScanSide.svelte";
  import { readPoints, saveDraft, writePoints } from "./storing";
  import TypedPointField from "./TypedPointField.svelte";

  let {
    canvas,
    layers,
    draft,
    close,
  }: { canvas: CanvasView; layers: Layer[]; draft: Draft } & Closable = $props();

  const FEWEST_POINTS = 3;
  const attempt = new Attempt();
  const fitting = new Fitting();
  const world = worldSurface([8, 8]);
  world.show(world.page, undefined);
  const opening = untrack(() => draft.content);
  const methods = new Set<Method>(["affine", "thinPlateSpline", untrack(() => draft.saved.method)]);
  let system = $state.raw<SystemChoice | null>(null);
  let isMasking = $state(false);
  /** What was last done, which is said until the draft changes. */
  let done = $state.raw<{ words: string; content: unknown } | null>(null);

  const { pairs, mask } = $derived(draft.content);
  const isRestored = $derived(draft.content === opening && draft.isUnsaved);
  const hasHalfMask = $derived(mask.length > 0 && mask.length < FEWEST_POINTS);
  const isUsable = $derived(fitting.isUsable && !hasHalfMask);
  /** Saving no pairs at all takes the georeference away. */
  const isRemoval = $derived(pairs.length === 0 && draft.saved.pairs.length > 0);

  const status = $derived.by((): { words: string; isFault?: boolean } => {
    if (isMasking) return { words: t("georeference.maskHow") };
    if (draft.isHalfMade)
      return { words: t(draft.pending.pixel ? "georeference.nowMap" : "georeference.nowScan") };
    if (done?.content === draft.content) return done;
    if (hasHalfMask) return { words: t("georeference.halfMask"), isFault: true };
    if (fitting.fault && pairs.length >= FEWEST_POINTS)
      return { words: fitting.fault, isFault: true };
    if (isRestored) return { words: t("georeference.restored") };
    if (isRemoval) return { words: t("georeference.removal") };
    if (fitting.isUnchecked) return { words: t("georeference.fourth") };
    return { words: t(fitting.isUsable ? "georeference.adjust" : "georeference.how") };
  });

  $effect(() => fitting.follow(canvas.key, draft.content));
  onMount(() => {
    // The map was made while the dialog was still closed, and had no size.
    world.map.updateSize();
    if (draft.isUnsaved) showPairs();
    else showScan();
  });
  onDestroy(() => draft.isUnsaved && notices.tell(t("georeference.kept")));

  function showPairs() {
    if (pairs.length > 0) world.zoomTo(boundsOfPoints(pairs.map(({ place }) => project(place))));
  }

  function showScan() {
    const placed = worldLayers.placedScanOf(canvas.key);
    if (placed) world.zoomTo(scanBounds(placed));
  }

  function addTyped(place: Point) {
    draft.add({ place });
    if (world.shows(project(place))) return;
    world.zoomTo(boundsOfPoints([place, ...pairs.map((pair) => pair.place)].map(project)));
  }

  async function save() {
    await saveDraft(canvas.key, draft);
    showScan();
  }

  async function read() {
    if (await readPoints(canvas.key, draft)) showPairs();
  }

  async function write() {
    const words = await writePoints(canvas, draft);
    if (words) done = { words, content: draft.content };
  }

  function escape(): boolean {
    if (!isMasking) return draft.dropHalf();
    isMasking = false;
    return true;
  }
</script>

<Dialog
  title={t("georeference.title", { page: canvas.label })}
  {close}
  {attempt}
  {escape}
  step={(direction) => draft.step(direction)}
  keepsWork
  width={1400}
  submit={{ label: t("remote.save"), run: save, disabled: !isUsable && !isRemoval }}
>
  <div class="line tools">
    <p class="grow {status.isFault ? 'problem' : 'soft'}" role="status">{status.words}</p>
    {#if isMasking && mask.length > 0}
      <button type="button" class="button quiet" onclick={() => draft.change({ mask: [] })}>
        {t("georeference.noMask")}
      </button>
    {:else if isRestored}
      <button type="button" class="button quiet" onclick={() => draft.change(draft.saved)}>
        {t("georeference.discard")}
      </button>
    {/if}
    <IconButton
      icon={Crop}
      label={t("georeference.mask")}
      aria-pressed={isMasking}
      onclick={() => (isMasking = !isMasking)}
    />
    {#each [["undo", Undo2], ["redo", Redo2]] as const as [direction, icon] (direction)}
      <IconButton
        {icon}
        label={t(`action.${direction}`)}
        disabled={!draft.can(direction)}
        onclick={() => draft.step(direction)}
      />
    {/each}
  </div>
  <div class="halves">
    <ScanSide {canvas} {layers} {draft} {isMasking} />
    <MapSide surface={world} canvas={canvas.key} {draft} {fitting} />
    <PairTable {draft} {fitting} {system} />
    <div class="stack options">
      <TypedPointField bind:system {attempt} pick={addTyped} />
      <RadioGroup
        legend={t("georeference.method")}
        options={[...methods].map((value) => ({ value, label: t(`method.${value}`) }))}
        bind:chosen={() => draft.content.method, (method) => draft.change({ method })}
      />
    </div>
  </div>
  {#snippet buttons()}
    <button
      type="button"
      class="button"
      disabled={!isUsable || attempt.busy}
      onclick={() => attempt.run(save)}
    >
      {t("georeference.show")}
    </button>
    <button
      type="button"
      class="button quiet"
      disabled={attempt.busy}
      onclick={() => attempt.run(read)}
    >
      {t("georeference.read")}
    </button>
    <button
      type="button"
      class="button quiet"
      disabled={!isUsable || attempt.busy}
      onclick={() => attempt.run(write)}
    >
      {t("georeference.write")}
    </button>
  {/snippet}
</Dialog>

<style>
  /* High enough for two lines, so that the views do not move under the pointer as the words change. */
  .tools {
    gap: 2px;
    min-height: 36px;
    margin: -8px -8px -8px 0;
    line-height: 1.3;
  }
  .halves {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 12px;
  }
  .options {
    gap: 8px;
  }
</style>
