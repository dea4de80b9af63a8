<!-- The selected annotation's place: its size, and its WKT to copy or correct. -->
<script lang="ts">
  import type { Selection } from "../annotations/selection.svelte";
  import { call } from "../api/call";
  import { t } from "../i18n/t";
  import { stage } from "../stage/stage.svelte";
  import { Attempt } from "../widgets/attempt.svelte";
  import { formatArea, formatLength, formatPlace } from "./measures";
  import { shapeOfPlace, unproject } from "./places";

  let { selection, wkt }: { selection: Selection; wkt: string } = $props();

  const shape = $derived(shapeOfPlace(wkt));
  const point = $derived(
    shape?.type === "POINT" && unproject([shape.geometry.x, shape.geometry.y]),
  );
  const attempt = new Attempt();

  async function commit(text: string) {
    if (await attempt.run(() => selection.setPlace(text))) stage.revealSelection();
  }
</script>

<details class="small">
  <summary class="soft">
    {t("place.label")}
    {#if point}· {formatPlace(point)}{/if}
    {#await call("describe_place", { text: wkt }) then { metres, squareMetres }}
      {#if squareMetres > 0}
        · {t("place.area", { area: formatArea(squareMetres), length: formatLength(metres) })}
      {:else if metres > 0}· {formatLength(metres)}{/if}
    {:catch}
      <!-- A place from elsewhere that cannot be measured is still shown. -->
    {/await}
  </summary>
  <textarea
    class="input code"
    rows="3"
    spellcheck="false"
    aria-label={t("place.label")}
    value={wkt}
    onchange={({ currentTarget: { value } }) => queueMicrotask(() => commit(value))}></textarea>
  {#if attempt.problem}<p class="problem" role="alert">{attempt.problem}</p>{/if}
</details>
