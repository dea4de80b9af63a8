<!-- A list box or tree that holds only the rows in view. The focus stays on the list itself. -->
<script lang="ts" generics="Item">
  import { type Snippet, untrack } from "svelte";
  import type { HTMLAttributes } from "svelte/elements";

  interface Props {
    label: string;
    role?: "listbox" | "tree";
    items: Item[];
    /** Several rows can be selected, which `attributesOf` then marks. */
    multiple?: boolean;
    /** More than one makes a grid, whose items must all be of one height. */
    columns?: number;
    /** The last row has come into view. */
    onend?: () => void;
    keyOf: (item: Item) => string | number;
    heightOf: (item: Item) => number;
    /** Empty room under a row, as between paragraphs. */
    gapAfter?: (item: Item) => number;
    /** The index of the selected row; -1 for none. */
    active: number;
    /** The index of the row to keep in view, if not the selected one. */
    follow?: number;
    /** The selection was moved to `item`, with the arrow keys or by a click. */
    onselect: (item: Item, by: "key" | "pointer", event: KeyboardEvent | MouseEvent) => void;
    onkey?: (event: KeyboardEvent, item: Item) => void;
    attributesOf?: (item: Item) => HTMLAttributes<HTMLDivElement>;
    row: Snippet<[Item]>;
  }
  let {
    label,
    role = "listbox",
    items,
    multiple = false,
    columns = 1,
    onend,
    keyOf,
    heightOf,
    gapAfter = () => 0,
    active,
    follow,
    onselect,
    onkey,
    attributesOf,
    row,
  }: Props = $props();

  const OVERSCAN = 120;
  const GLIMPSE = 90;
  const id = $props.id();
  let list: HTMLDivElement;
  let clicked = -1;
  let scrolled = $state(0);
  let height = $state(0);

  const tops = $derived.by(() => {
    let top = 0;
    const endsRow = (index: number) => (index + 1) % columns === 0 || index === items.length - 1;
    return [
      0,
      ...items.map((item, index) => (top += endsRow(index) ? heightOf(item) + gapAfter(item) : 0)),
    ];
  });
  const topOf = (index: number) => tops[index] ?? 0;

  function indexAt(y: number): number {
    let [low, high] = [0, items.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (topOf(middle) <= y) low = middle;
      else high = middle - 1;
    }
    return low;
  }
  const first = $derived(Math.floor(indexAt(scrolled - OVERSCAN) / columns) * columns);
  const last = $derived(indexAt(scrolled + height + OVERSCAN));

  /** With a glimpse of what comes next, unless it was just clicked and must stay under the pointer. */
  function reveal(index: number) {
    const [top, bottom] = [topOf(index), topOf(Math.min(index + columns, items.length))];
    const spare = Math.max(0, height - (bottom - top)) / 2;
    const isFar = bottom < list.scrollTop - height || top > list.scrollTop + 2 * height;
    const margin = index === clicked ? 0 : isFar ? spare : Math.min(spare, GLIMPSE);
    list.scrollTop = Math.min(top - margin, Math.max(list.scrollTop, bottom + margin - height));
    if (index !== clicked) clicked = -1;
  }

  // Rows that come and go must not pull the list back to the selection.
  const followed = $derived(follow ?? active);
  $effect(() => {
    if (followed < 0 || height === 0) return;
    untrack(() => reveal(followed));
  });

  $effect(() => {
    if (last === items.length - 1) untrack(() => onend?.());
  });

  function onkeydown(event: KeyboardEvent) {
    const moves: Record<string, number> = {
      ArrowUp: active - columns,
      ArrowDown: active + columns,
      ...(columns > 1 && { ArrowLeft: active - 1, ArrowRight: active + 1 }),
      Home: 0,
      End: items.length - 1,
    };
    const move = event.altKey ? undefined : moves[event.key];
    // With nothing selected, any move begins at the first row.
    const item =
      items[move !== undefined && active < 0 && event.key !== "End" ? 0 : (move ?? active)];
    if (move !== undefined) event.preventDefault();
    if (item === undefined) return;
    if (move === undefined) onkey?.(event, item);
    else onselect(item, "key", event);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (both roles are interactive) -->
<div
  bind:this={list}
  bind:clientHeight={height}
  class={["list", { grid: columns > 1 }]}
  {role}
  tabindex="0"
  aria-label={label}
  aria-multiselectable={multiple || undefined}
  aria-activedescendant={active >= first && active <= last ? `${id}-${active}` : undefined}
  onscroll={() => (scrolled = list.scrollTop)}
  {onkeydown}
>
  <div class="rows" role="presentation" style:height="{topOf(items.length)}px">
    {#each items.slice(first, last + 1) as item, offset (keyOf(item))}
      {const index = $derived(first + offset)}
      <div
        id="{id}-{index}"
        class="row"
        role={role === "tree" ? "treeitem" : "option"}
        aria-selected={index === active}
        aria-setsize={items.length}
        aria-posinset={index + 1}
        style:left="calc(6px + (100% - 12px) * {(index % columns) / columns})"
        style:width="calc((100% - 12px) / {columns})"
        style:top="{topOf(index)}px"
        style:height="{heightOf(item)}px"
        onclick={(event) => {
          clicked = index;
          onselect(item, "pointer", event);
        }}
        {...attributesOf?.(item)}
      >
        {@render row(item)}
      </div>
    {/each}
  </div>
</div>

<style>
  .list {
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
    outline: none;
  }
  .rows {
    position: relative;
  }
  .row {
    position: absolute;
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 0 6px;
    border-radius: var(--radius);
  }
  .row:hover,
  .row[data-marked="true"] {
    background: var(--hover);
  }
  .row[aria-selected="true"] {
    background: var(--accent-soft);
  }
  .row[data-drop="into"] {
    box-shadow: inset 0 0 0 2px var(--accent);
  }
  .row:is([data-drop="before"], [data-drop="after"])::after {
    content: "";
    position: absolute;
    inset: -1px 0 auto;
    height: 2px;
    background: var(--accent);
  }
  .row[data-drop="after"]::after {
    inset: auto 0 -1px;
  }
  .grid .row[data-drop]::after {
    inset: 6px auto 6px -1px;
    width: 3px;
    height: auto;
  }
  .grid .row[data-drop="after"]::after {
    inset: 6px -1px 6px auto;
  }
  .list:focus-visible .row[aria-selected="true"],
  .list:focus-visible:not([aria-activedescendant]) {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
</style>
