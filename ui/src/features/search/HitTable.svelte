<!-- The annotations that the search found, with a column for each of their fields. -->
<script lang="ts">
  import type { Finding } from "../../kit/api/bindings";
  import { language } from "../../kit/messages/language.svelte";
  import { t } from "../../kit/messages/t";
  import type { Attempt } from "../../kit/widgets/attempt.svelte";
  import DataGrid, { type GridColumn, type GridOrder } from "../../kit/widgets/DataGrid.svelte";
  import { projectSearch } from "./projectSearch.svelte";

  let { attempt, open }: { attempt: Attempt; open: (hit: Finding) => void } = $props();

  /** A field's name cannot have an equals sign, so these keys are no field's. */
  const OWN: Record<string, (hit: Finding) => string> = {
    "=words": ({ annotation }) => annotation.summary,
    "=place": ({ citation }) => citation.heading,
    "=tags": ({ annotation }) => annotation.tags.join(", "),
  };
  let order = $state.raw<GridOrder | null>(null);
  const hits = $derived(projectSearch.hits ?? []);
  const names = $derived(new Set(hits.flatMap(({ fields }) => fields.map(({ name }) => name))));
  const columns = $derived<GridColumn[]>([
    { key: "=words", label: t("search.columnWords"), width: 220 },
    { key: "=place", label: t("search.columnPlace"), width: 280 },
    { key: "=tags", label: t("search.columnTags"), width: 110 },
    ...[...names].map((key) => ({ key, label: key, width: 110 })),
  ]);

  function textOf(hit: Finding | undefined, key: string): string {
    if (!hit) return "";
    const own = OWN[key];
    if (key.startsWith("=") && own) return own(hit);
    const { type, value = "" } = hit.fields.find(({ name }) => name === key) ?? {};
    return type === "yes-no" && (value === "yes" || value === "no") ? t(`field.${value}`) : value;
  }

  // Sorting a part of the hits would put the wrong ones first.
  $effect(() => {
    if (order && projectSearch.canFetchMore) void attempt.run(() => projectSearch.fetchAll());
  });

  /** Numbers and dates come before other values, and empty cells last. */
  const rows = $derived.by(() => {
    const indices = [...hits.keys()];
    if (!order) return indices;
    const { column, descending } = order;
    const byText = new Intl.Collator(language.tag, { numeric: true });
    const keys = hits.map((hit) => {
      const [text, number] = [textOf(hit, column), Number(hit.sortKeys[column])];
      return { text, number, rank: Number(Number.isNaN(number)) + Number(!text) };
    });
    return indices.sort((first, second) => {
      const [a, b] = [keys[first], keys[second]];
      if (!a || !b) return 0;
      const difference = a.number - b.number || byText.compare(a.text, b.text);
      return a.rank - b.rank || (descending ? -difference : difference);
    });
  });
</script>

{#if order && projectSearch.hasMore && !projectSearch.canFetchMore}
  <p class="caution small">{t("search.sortedInPart", { count: hits.length })}</p>
{/if}
<DataGrid
  label={t("search.results")}
  {columns}
  {rows}
  bind:order
  onopen={(row) => hits[row] && open(hits[row])}
  onend={() => order || attempt.run(() => projectSearch.search(true))}
>
  {#snippet cell(row, { key })}
    {const text = $derived(textOf(hits[row], key))}
    <span class="clipped" dir="auto" title={text}>{text}</span>
  {/snippet}
</DataGrid>
