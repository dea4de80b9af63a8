<!-- Places a scan on the world, from pairs of matching points on the two. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import { untrack } from "svelte";
  import type {
    CanvasView,
    ControlPoint,
    FitReport,
    Layer,
    Method,
    Point,
  } from "../../kit/api/bindings";
  import { asFailure, call } from "../../kit/api/call";
  import { boundsOf } from "../../kit/geometry/outline";
  import { inside } from "../../kit/geometry/points";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { onEnter } from "../../kit/widgets/onEnter";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";
  import { Surface } from "../../stage/surface";
  import { tileLayer } from "../../stage/tiles";
  import { saveQueue } from "../../state/saveQueue";
  import ControlPointView from "./ControlPointView.svelte";
  import { scanBounds } from "./layers";
  import { formatLength, formatPlace } from "./measures";
  import { project, shapeOfPlace, unproject } from "./places";
  import WorldBackdrop from "./WorldBackdrop.svelte";
  import { worldLayers } from "./worldLayers.svelte";
  import { worldSurface } from "./worldSurface";

  let { canvas, layers, close }: { canvas: CanvasView; layers: Layer[] } & Closable = $props();

  const FEWEST_POINTS = 3;
  const placedScans = $derived(
    worldLayers.placedScans.filter((placed) => placed.canvas === canvas.key),
  );
  const [before] = untrack(() => placedScans);
  let points = $state.raw<ControlPoint[]>(before?.georeference?.points ?? []);
  let method = $state<Method>(before?.georeference?.method ?? "affine");
  let pending = $state.raw<Partial<ControlPoint>>({});
  let typed = $state("");
  /** How the points fit, or why they do not. */
  let fit = $state.raw<FitReport | string | null>(null);
  const attempt = new Attempt();

  const methods = new Set<Method>([
    "affine",
    "thinPlateSpline",
    before?.georeference?.method ?? "affine",
  ]);
  const georeference = $derived({
    points,
    method,
    projection: before?.georeference?.projection ?? null,
  });
  const report = $derived(typeof fit === "string" ? null : fit);

  const scan = new Surface({ margin: [8, 8] });
  const world = worldSurface([8, 8]);
  untrack(() => {
    scan.show([0, 0, canvas.width ?? 1, canvas.height ?? 1], undefined);
    scan.addBackdrop(layers.map((layer) => tileLayer(layer, () => {})));
    world.show(world.page, undefined);
  });
  $effect(() => {
    if (before) requestAnimationFrame(() => world.zoomTo(scanBounds(before)));
  });

  $effect(() => {
    const asked = georeference;
    if (points.length === 0) return void (fit = null);
    void call("fit", { canvas: canvas.key, georeference: asked })
      .catch((error) => asFailure(error).message)
      .then((answer) => asked === georeference && (fit = answer));
  });

  function add(half: Partial<ControlPoint>) {
    const { pixel, place } = { ...pending, ...half };
    pending = pixel && place ? {} : { pixel, place };
    if (pixel && place) points = [...points, { pixel, place }];
  }

  function move(index: number, half: Partial<ControlPoint>) {
    const point = points[index];
    if (point) points = points.with(index, { ...point, ...half });
    else add(half);
  }

  const onScan = (at: Point) => ({ pixel: inside(at, scan.page) });
  const pickPlace = (at: Point) => add({ place: unproject(at) });

  async function addTyped() {
    const shape = shapeOfPlace((await call("describe_place", { text: typed })).wkt);
    if (!shape) return;
    const [left, top, right, bottom] = boundsOf(shape);
    pickPlace([(left + right) / 2, (top + bottom) / 2]);
    world.reveal([left, top, right, bottom]);
    typed = "";
  }

  async function save() {
    await saveQueue.run(() => call("georeference", { canvas: canvas.key, georeference }));
    await worldLayers.refresh();
    if (placedScans[0]) world.zoomTo(scanBounds(placedScans[0]));
  }
</script>

<Dialog
  title={t("georeference.title", { page: canvas.label })}
  {close}
  {attempt}
  width={1400}
  submit={{
    label: t("remote.save"),
    run: save,
    disabled: points.length > 0 ? !report : !before?.georeference,
  }}
>
  <p class="soft" role="status">
    {#if pending.pixel}{t("georeference.nowMap")}
    {:else if pending.place}{t("georeference.nowScan")}
    {:else if points.length < FEWEST_POINTS && !report}{t("georeference.how")}
    {:else if typeof fit === "string"}{fit}
    {:else}{t("georeference.adjust")}{/if}
  </p>
  <div class="halves">
    <ControlPointView
      surface={scan}
      label={t("georeference.scan")}
      points={points.map(({ pixel }) => pixel)}
      pending={pending.pixel ?? null}
      pick={(at) => add(onScan(at))}
      move={(index, at) => move(index, onScan(at))}
    />
    <ControlPointView
      surface={world}
      label={t("georeference.map")}
      points={points.map(({ place }) => project(place))}
      fitted={report?.fitted.map(project)}
      pending={pending.place ? project(pending.place) : null}
      pick={pickPlace}
      move={(index, at) => move(index, { place: unproject(at) })}
    />
    <WorldBackdrop surface={world} {placedScans} />
    <div class="points">
      <table class="table small">
        <thead>
          <tr>
            <th>#</th>
            <th>{t("georeference.scan")}</th>
            <th>{t("place.label")}</th>
            <th colspan="2">{t("georeference.error")}</th>
          </tr>
        </thead>
        <tbody>
          {#each points as point, index (point)}
            {@const error = report?.errors[index]}
            <tr>
              <td>{index + 1}</td>
              <td>{point.pixel.map(Math.round).join(", ")}</td>
              <td>{formatPlace(point.place)}</td>
              <td>{error === undefined ? "" : formatLength(Math.round(error * 10) / 10)}</td>
              <td>
                <IconButton
                  small
                  icon={X}
                  label={t("editor.remove", { body: String(index + 1) })}
                  onclick={() => (points = points.toSpliced(index, 1))}
                />
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
    <div class="stack">
      <Field label={t("georeference.typed")}>
        <input
          class="input"
          placeholder={t("place.example")}
          bind:value={typed}
          onkeydown={onEnter(() => attempt.run(addTyped))}
        />
      </Field>
      <RadioGroup
        legend={t("georeference.method")}
        options={[...methods].map((value) => ({ value, label: t(`method.${value}`) }))}
        bind:chosen={method}
      />
    </div>
  </div>
  {#snippet buttons()}
    <button
      type="button"
      class="button"
      disabled={!report || attempt.busy}
      onclick={() => attempt.run(save)}
    >
      {t("georeference.show")}
    </button>
  {/snippet}
</Dialog>

<style>
  .halves {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 12px;
  }
  .halves > :global(:nth-child(2)) {
    --view-background: var(--sea);
  }
  .points {
    height: 138px;
    overflow: hidden auto;
  }
  td:last-child {
    width: 24px;
    padding: 0;
  }
  .table td {
    padding-block: 0;
  }
</style>
