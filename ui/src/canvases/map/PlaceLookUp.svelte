<!-- A field that finds places by name in the gazetteers, or by their coordinates. -->
<script lang="ts" module>
  export interface FoundPlace {
    /** Null for typed coordinates. */
    name: string | null;
    detail: string;
    wkt: string;
    population: number;
  }
</script>

<script lang="ts">
  import { call } from "../../kit/api/call";
  import { language } from "../../kit/messages/language.svelte";
  import { t } from "../../kit/messages/t";
  import LookUp from "../../kit/widgets/LookUp.svelte";
  import { formatPlace } from "./measures";
  import { middleOfPlace } from "./places";
  import { placeOfTown, whereabouts } from "./towns";

  interface Props {
    choose: (place: FoundPlace) => unknown;
    drops?: boolean;
    typed?: string;
  }
  let { choose, drops, typed = $bindable("") }: Props = $props();

  const MOST_FOUND = 30;
  const compact = $derived(new Intl.NumberFormat(language.tag, { notation: "compact" }));

  async function find(name: string): Promise<FoundPlace[]> {
    const towns = (await call("find_places", { name, limit: MOST_FOUND })).map((town) => ({
      name: town.name,
      detail: whereabouts(town),
      wkt: placeOfTown(town),
      population: town.population,
    }));
    if (towns.length > 0 || !/\d[^\d.]+\d/.test(name)) return towns;
    const { wkt } = await call("describe_place", { text: name });
    return [{ name: null, detail: formatPlace(middleOfPlace(wkt)), wkt, population: 0 }];
  }
</script>

<LookUp label={t("towns.find")} credit={t("towns.credit")} {find} {choose} {drops} bind:typed>
  {#snippet row({ name, detail, population })}
    <span class="grow clipped" title={detail}>
      {#if name}<bdi>{name}</bdi> <bdi class="soft small">{detail}</bdi>{:else}{detail}{/if}
    </span>
    {#if population > 0}
      <span class="soft small" title={t("towns.population")}>{compact.format(population)}</span>
    {/if}
  {/snippet}
</LookUp>

<style>
  bdi + bdi {
    margin-left: 3px;
  }
</style>
