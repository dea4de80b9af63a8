<!-- The selected annotation's place: its size, and its WKT to copy or correct. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import { formatPlace, formatSize } from "./measures";
  import { shapeOfPlace, unproject } from "./places";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();

  const wkt = $derived(selection.view?.scope.kind === "place" ? selection.view.scope.wkt : "");

  const shape = $derived(wkt ? shapeOfPlace(wkt) : null);
  const point = $derived(
    shape?.type === "POINT" && unproject([shape.geometry.x, shape.geometry.y]),
  );
  const attempt = new Attempt();

  async function commit(text: string) {
    if (await attempt.run(() => selection.setPlace(text))) pane.revealSelection();
  }
</script>

{#if wkt}<details class="small">
    <summary class="soft">
      {t("place.label")}
      {#if point}· {formatPlace(point)}{/if}
      {#await call("describe_place", { text: wkt }) then place}
        {#if place.metres > 0}· {formatSize(place)}{/if}
      {:catch}
        · {t("place.unmeasured")}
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
  </details>{/if}
