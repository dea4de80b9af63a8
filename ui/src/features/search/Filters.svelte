<!-- The search's filters. Each writes itself into the query, which is how people learn to type them. -->
<script lang="ts">
  import ChevronDown from "@lucide/svelte/icons/chevron-down";
  import type { Field } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { purposeLabel } from "../../state/describe";
  import { registered, type SearchFilter } from "../../state/extensions";
  import { tree } from "../../state/tree.svelte";

  let { add }: { add: (term: string) => void } = $props();

  type Option = SearchFilter["options"][number];
  const MOST_OFFERED = 300;
  const DAY_MS = 86_400_000;
  let tags = $state.raw<string[]>([]);
  call("tags", { prefix: "" }).then((all) => (tags = all.map(({ tag }) => tag)), notices.fail);

  let fields = $state.raw<Field[]>([]);
  call("fields", {}).then((all) => (fields = all), notices.fail);

  function optionsOf({ name, type, choices }: Field): Option[] {
    const answers = (["yes", "no"] as const).map((one): Option => [one, t(`field.${one}`)]);
    const values = type === "yes-no" ? answers : choices.map((one): Option => [one, one]);
    if (values.length === 0)
      return [[`${name}${type === "text" || type === "term" ? "=" : ">="}`, `${name}…`]];
    return values.map(([value, label]) => [`${name}=${value}`, `${name}: ${label}`]);
  }

  const since = (days: number) => new Date(Date.now() - days * DAY_MS).toISOString().slice(0, 10);

  const SHAPES = ["rectangle", "polygon", "ellipse", "freehand", "line", "point"] as const;
  const PURPOSES = ["commenting", "transcribing", "tagging", "linking"];
  const REVIEWS = ["pending", "approved", "rejected"] as const;
  const scopes = registered("scopes").flatMap((table) => Object.entries(table));

  function filter(
    name: "tag" | "source" | "field" | "purpose" | "kind" | "review" | "after",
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
      tree.containers().map(({ entry, path }) => [String(entry.key), path]),
    ),
    filter("field", fields.flatMap(optionsOf)),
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

  async function choose(name: string, select: HTMLSelectElement) {
    const chosen = select.value.replaceAll('"', " ");
    select.value = "";
    if (!chosen) return;
    const value =
      name === "source" ? await call("source_filter", { node: Number(chosen) }) : chosen;
    // After a field's sign, its value is still to be typed.
    add(`${name}:${/\s/.test(value) ? `"${value}"` : value}${value.endsWith("=") ? "" : " "}`);
  }
</script>

{#each filters as { name, label, options } (name)}
  {#if options.length > 0}
    <span class="pill line small">
      <span aria-hidden="true">{label}</span><ChevronDown size={12} aria-hidden="true" />
      <select
        aria-label={label}
        onchange={({ currentTarget }) => choose(name, currentTarget).catch(notices.fail)}
      >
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
