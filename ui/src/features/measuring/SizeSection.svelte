<!-- The selected shape's size in millimetres, on a page that has a scale. -->
<script lang="ts">
  import Ruler from "@lucide/svelte/icons/ruler";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import { lengthOf, sizeOf, tenths } from "./lengths";
  import { measuringOf } from "./measuring.svelte";

  let { selection }: { selection: Selection } = $props();

  const measuring = measuringOf(usePane());
  const { scale } = $derived(measuring);
  const shape = $derived(selection.regions.length === 1 ? selection.regions[0]?.shape : undefined);
</script>

{#if scale && shape && shape.type !== "POINT"}
  {const length = $derived(tenths(lengthOf(shape, scale.millimetres)))}
  {const [width, height] = $derived(sizeOf(shape, scale.millimetres))}
  <p class="line soft small selectable">
    <Ruler size={13} aria-hidden="true" />
    {length > 0
      ? t("measure.millimetres", { length })
      : t("measure.size", { width: tenths(width), height: tenths(height) })}
    · {t(`measure.from.${scale.from}`)}
  </p>
{/if}
