<!-- Picks a page by its name, its folder or its number there. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { PageEntry } from "../../kit/api/bindings";
  import type { Closable } from "../../kit/widgets/openDialog";
  import Picker from "../../kit/widgets/Picker.svelte";
  import { library } from "../../state/library.svelte";
  import { tree } from "../../state/tree.svelte";

  interface Props {
    label: string;
    pages: PageEntry[];
    pick: (page: PageEntry) => void;
  }
  let { pages, pick, ...rest }: Props & Closable = $props();

  const folders: Record<number, { path: string; count: number }> = {};
  const items = untrack(() => pages).map((page) => {
    const folder = (folders[page.parent] ??= { path: tree.pathOf(page.parent), count: 0 });
    return { page, path: folder.path, number: String((folder.count += 1)) };
  });
</script>

<Picker
  {items}
  textOf={({ page, path }) => `${page.name} ${path}`}
  keywordOf={({ number }) => number}
  pick={({ page }) => pick(page)}
  {...rest}
>
  {#snippet row({ page, path, number })}
    <span class="grow clipped" dir="auto">{library.nameOf(page.name)}</span>
    <span class="soft small clipped source" dir="auto">{path}</span>
    <span class="soft small number">{number}</span>
  {/snippet}
</Picker>

<style>
  .number {
    min-width: 26px;
    font-variant-numeric: tabular-nums;
    text-align: end;
  }
  .source {
    max-width: 45%;
  }
</style>
