<!-- The search's filters. Each writes itself into the query, which is how people learn to type them. -->
<script lang="ts">
  import ChevronDown from "@lucide/svelte/icons/chevron-down";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { purposeLabel } from "../../state/describe";
  import { registered, type SearchFilter } from "../../state/extensions";
  import { library } from "../../state/library.svelte";

  let { add }: { add: (term: string) => void } = $props();

  type Option = SearchFilter["options"][number];
  const MOST_OFFERED = 100;
  const DAY_MS = 86_400_000;
  let tags = $state.raw<string[]>([]);
  call("tags", { prefix: "" }).then((all) => (tags = all.map(({ tag }) => tag)), notices.fail);

  const since = (days: number) => new Date(Date.now() - days * DAY_MS).toISOString().slice(0, 10);

  const SHAPES = ["rectangle", "polygon", "ellipse", "freehand", "line", "point"] as const;
  const PURPOSES = ["commenting", "transcribing", "tagging", "linking"];
  const REVIEWS = ["pending", "approved", "rejected"] as const;
  const scopes = registered("scopes").flatMap((table) => Object.entries(table));

  function filter(
    name: "tag" | "source" | "purpose" | "kind" | "review" | "after",
    options: Option[],
  ): SearchFilter {
    return { name, label: t(`filter.${name}`), options: options.slice(0, MOST_OFFERED) };
  }

  const filters = $derived([
    filter(
      "tag",
      tags.map((tag) => [tag, tag]),
    ),
    filter(
      "source",
      library.inOrder().map(({ label }) => [label, library.nameOf(label)]),
    ),
    filter(
      "purpose",
      PURPOSES.map((one) => [one, purposeLabel(one)]),
    ),
    filter("kind", [
      ...SHAPES.map((one): Option => [one, t(`action.${one}`)]),
      ...scopes.map(([kind, { filterLabel }]): Option => [kind, t(filterLabel)]),
      ["whole", t("scope.whole")],
      ["reply", t("purpose.replying")],
    ]),
    filter(
      "review",
      REVIEWS.map((one) => [one, t(`review.${one}`)]),
    ),
    filter(
      "after",
      [7, 30, 365].map((count) => [since(count), t("filter.days", { count })]),
    ),
    ...registered("searchFilter").map((describe) => describe()),
  ]);

  function choose(name: string, select: HTMLSelectElement) {
    const value = select.value.replaceAll('"', " ");
    select.value = "";
    if (value) add(`${name}:${/\s/.test(value) ? `"${value}"` : value} `);
  }
</script>

{#each filters as { name, label, options } (name)}
  {#if options.length > 0}
    <span class="pill line small">
      <span aria-hidden="true">{label}</span><ChevronDown size={12} aria-hidden="true" />
      <select aria-label={label} onchange={({ currentTarget }) => choose(name, currentTarget)}>
        <option value="">{label}</option>
        {#each options as [value, text], index (index)}<option {value}>
            {text}
          </option>{/each}
      </select>
    </span>
  {/if}
{/each}
<button type="button" class="pill small" onclick={() => add("author:")}>
  {t("filter.author")}
</button>

<style>
  .pill {
    position: relative;
    gap: 4px;
    height: 24px;
    padding: 0 10px;
    border: 1px solid var(--line-strong);
    border-radius: 12px;
    background: var(--raised);
  }
  .pill:hover {
    background: var(--hover);
  }
  .pill:has(:focus-visible) {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }
  /* Unseen over its pill, which is then as wide as its own name and not as its longest option. */
  select {
    position: absolute;
    inset: 0;
    width: 100%;
    opacity: 0;
    appearance: none;
  }
</style>
