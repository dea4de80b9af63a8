<!-- Lists the pairs of a draft with their errors, to be switched off or removed. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import type { Point } from "../../../kit/api/bindings";
  import { call } from "../../../kit/api/call";
  import { t } from "../../../kit/messages/t";
  import type { SystemChoice } from "../../../kit/widgets/CoordinateSystemDialog.svelte";
  import IconButton from "../../../kit/widgets/IconButton.svelte";
  import { formatLength, formatPlace } from "../measures";
  import type { Draft } from "./draft.svelte";
  import type { Fitting } from "./fitting.svelte";

  let { draft, fitting, system }: { draft: Draft; fitting: Fitting; system: SystemChoice | null } =
    $props();

  let list: HTMLElement;
  const count = $derived(draft.content.pairs.length);
  let countBefore = Infinity;

  $effect(() => {
    if (count > countBefore) list.scrollTop = list.scrollHeight;
    countBefore = count;
  });

  async function written(place: Point, { code, isDegrees }: SystemChoice) {
    const point = await call("from_degrees", { system: code, place });
    if (isDegrees) return formatPlace(point);
    // A typed definition may be in degrees without saying so, and small numbers then need their decimals.
    const decimals = point.every((value) => Math.abs(value) <= 400) ? 5 : 1;
    return point.map((value) => value.toFixed(decimals)).join(", ");
  }
</script>

<div bind:this={list}>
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
      {#each draft.content.pairs as pair, index (index)}
        {const [number, error] = $derived([index + 1, fitting.of(pair)?.error])}
        {const place = $derived(pair.place)}
        <tr class={{ soft: !pair.isUsed }}>
          <td>
            <label class="line" title={t("georeference.use", { number })}>
              <input
                type="checkbox"
                aria-label={t("georeference.use", { number })}
                bind:checked={() => pair.isUsed, (isUsed) => draft.edit(index, { isUsed })}
              />{number}
            </label>
          </td>
          <td>{pair.pixel.map(Math.round).join(", ")}</td>
          <td>
            {#if system}
              {#await written(place, system) then text}{text}{:catch}{formatPlace(place)}{/await}
            {:else}{formatPlace(place)}{/if}
          </td>
          <td>
            {#if !pair.isUsed}{t("georeference.off")}
            {:else if fitting.isUnchecked}–
            {:else if error !== undefined}{formatLength(Math.round(error * 10) / 10)}{/if}
          </td>
          <td>
            <IconButton
              small
              icon={X}
              label={t("editor.remove", { body: String(number) })}
              onclick={() => draft.remove(index)}
            />
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    height: 138px;
    overflow: hidden auto;
    scroll-padding-top: 30px;
  }
  th {
    position: sticky;
    top: 0;
    background: var(--panel);
  }
  .table td {
    padding-block: 0;
  }
  .table td:last-child {
    width: 24px;
    padding: 0;
  }
  label {
    padding-left: 3px;
  }
</style>
