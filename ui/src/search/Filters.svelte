<!-- Each filter writes itself into the query, which is how people learn to type them. -->
<script lang="ts">
  import ChevronDown from "@lucide/svelte/icons/chevron-down";
  import { purposeLabel } from "../annotations/describe";
  import { call } from "../api/call";
  import { t } from "../i18n/t";
  import { library } from "../library/library.svelte";
  import { remotes } from "../sync/remotes.svelte";

  let { add }: { add: (term: string) => void } = $props();

  type Option = [value: string, label: string];
  const MOST_OFFERED = 100;
  const DAY_MS = 86_400_000;
  let tags = $state.raw<string[]>([]);
  call("tags", { prefix: "" }).then(
    (all) => (tags = all.map(({ tag }) => tag)),
    () => {},
  );

  const named = (names: string[]) =>
    names.slice(0, MOST_OFFERED).map((name): Option => [name, name]);
  const since = (days: number) => new Date(Date.now() - days * DAY_MS).toISOString().slice(0, 10);

  const filters = $derived({
    tag: named(tags),
    source: named(library.inOrder().map(({ label }) => label)).map(([label]): Option => [
      label,
      library.nameOf(label),
    ]),
    purpose: ["commenting", "transcribing", "tagging", "linking"].map((one): Option => [
      one,
      purposeLabel(one),
    ]),
    kind: [
      ...(["rectangle", "polygon", "ellipse", "freehand", "line", "point"] as const).map(
        (one): Option => [one, t(`action.${one}`)],
      ),
      ["time", t("filter.time")],
      ["place", t("place.label")],
      ["passage", t("filter.passage")],
      ["cells", t("filter.cells")],
      ["whole", t("scope.whole")],
      ["reply", t("purpose.replying")],
    ] satisfies Option[],
    review: (["pending", "approved", "rejected"] as const).map((one): Option => [
      one,
      t(`review.${one}`),
    ]),
    after: [7, 30, 365].map((count): Option => [since(count), t("filter.days", { count })]),
    sync: (remotes.list.length > 0
      ? (["local", "waiting", "synced", "conflict", "refused"] as const)
      : []
    ).map((one): Option => [one, t(`standing.${one}`)]),
  });

  function choose(name: string, select: HTMLSelectElement) {
    const value = select.value.replaceAll('"', " ");
    select.value = "";
    if (value) add(`${name}:${/\s/.test(value) ? `"${value}"` : value} `);
  }
</script>

{#each ["tag", "source", "purpose", "kind", "review", "after", "sync"] as const as name (name)}
  {#if filters[name].length > 0}
    <span class="pill line small">
      <span aria-hidden="true">{t(`filter.${name}`)}</span><ChevronDown
        size={12}
        aria-hidden="true"
      />
      <select
        aria-label={t(`filter.${name}`)}
        onchange={({ currentTarget }) => choose(name, currentTarget)}
      >
        <option value="">{t(`filter.${name}`)}</option>
        {#each filters[name] as [value, label], index (index)}<option {value}>
            {label}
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
