<!-- While measuring: the length of the line, where its scale comes from, and setting that by a ruler. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import VectorLayer from "ol/layer/Vector";
  import VectorSource from "ol/source/Vector";
  import { untrack } from "svelte";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { openDialog } from "../../kit/widgets/openDialog";
  import { shapeFeatures } from "../../stage/shapeStyles";
  import { stageOf } from "../../stage/stage.svelte";
  import { OVER_SHAPES } from "../../stage/surface";
  import { hasPicture } from "../../state/canvasKinds";
  import { pageViews } from "../../state/pageViews";
  import { usePane } from "../../state/panes.svelte";
  import { lengthOf, tenths } from "./lengths";
  import { measuringOf } from "./measuring.svelte";
  import ScaleDialog from "./ScaleDialog.svelte";

  const pane = usePane();
  const [stage, measuring] = [stageOf(pane), measuringOf(pane)];

  const key = $derived(hasPicture(pane.canvas) ? pane.canvas?.key : undefined);
  const { scale, isOn, line } = $derived(measuring);
  const shown = $derived(stage.sketched ?? line);
  const length = $derived(shown && tenths(lengthOf(shown, scale?.millimetres ?? [1, 1])));

  $effect(() => {
    const canvas = key;
    untrack(() => measuring.open(canvas).catch(notices.fail));
  });
  $effect(() => {
    if (!isOn || !line) return;
    const source = new VectorSource({ features: shapeFeatures(line, "#ffffff", "amongMany") });
    return stage.surface?.addBackdrop([new VectorLayer({ source })], OVER_SHAPES);
  });
</script>

{#if isOn && key !== undefined}
  <div class="floating line over-viewer" role="group" aria-label={t("action.measure")}>
    <div class="line wrapping">
      {#if length !== null}
        <output>{t(scale ? "measure.millimetres" : "measure.pixels", { length })}</output>
      {/if}
      <span class="soft small">{t(`measure.from.${scale?.from ?? "nothing"}`)}</span>
      {#if line}
        <button
          class="button quiet"
          onclick={() => openDialog(ScaleDialog, { canvas: key, units: lengthOf(line, [1, 1]) })}
        >
          {t("measure.setScale")}
        </button>
      {/if}
      {#if scale?.from === "ruler"}
        <button
          class="button quiet"
          onclick={() => pageViews.change(key, { millimetresPerUnit: null })}
        >
          {t("measure.forget")}
        </button>
      {/if}
    </div>
    <IconButton small icon={X} label={t("dialog.close")} onclick={() => measuring.toggle()} />
  </div>
{/if}

<style>
  output {
    font-size: 15px;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }
</style>
