<!-- A table that holds only the rows in view, with a cursor in one cell. Its headings sort it. -->
<script lang="ts" module>
  export interface GridColumn {
    key: string;
    label: string;
    width: number;
    isEditable?: boolean;
  }
  export interface GridOrder {
    column: string;
    descending: boolean;
  }
</script>

<script lang="ts">
  import ArrowDown from "@lucide/svelte/icons/arrow-down";
  import ArrowUp from "@lucide/svelte/icons/arrow-up";
  import { type Snippet, tick } from "svelte";
  import { typesCharacter } from "./altGraph";

  interface Props {
    label: string;
    columns: GridColumn[];
    rows: number[];
    /** Null keeps the rows' own order, to which a third press of a heading returns. */
    order: GridOrder | null;
    cell: Snippet<[row: number, column: GridColumn]>;
    /** Shown in place of an editable cell. `typed` is the key that began it, and `end` closes it. */
    editor?: Snippet<
      [row: number, column: GridColumn, typed: string | null, end: (key: string) => void]
    >;
    isSelected?: (row: number) => boolean;
    onselect?: (row: number, event: MouseEvent | KeyboardEvent) => void;
    /** Enter or a double click, in a cell that is not edited. */
    onopen: (row: number) => void;
    onmenu?: (row: number, event: Event) => void;
    onend?: () => void;
  }
  let { label, columns, rows, order = $bindable(), cell, editor, ...events }: Props = $props();

  const HEIGHT = 32;
  const OVERSCAN = 4;
  const id = $props.id();
  let grid: HTMLElement;
  let [scrolled, height] = $state([0, 0]);
  let cursor = $state.raw({ row: -1, column: 0 });
  let editing = $state.raw<{ row: number; column: string; typed: string | null } | null>(null);

  const first = $derived(Math.max(0, Math.floor(scrolled / HEIGHT) - OVERSCAN));
  const end = $derived(Math.min(rows.length, Math.ceil((scrolled + height) / HEIGHT) + OVERSCAN));
  const template = $derived(columns.map(({ width }) => `minmax(${width}px, ${width}fr)`).join(" "));
  const leastWidth = $derived(columns.reduce((sum, { width }) => sum + width, 0));
  const cellId = (row: number, column: number) => `${id}-${row}-${column}`;

  $effect(() => {
    if (rows.length > 0 && end === rows.length) events.onend?.();
  });

  function sortBy({ key }: GridColumn) {
    if (order?.column !== key) order = { column: key, descending: false };
    else order = order.descending ? null : { column: key, descending: true };
  }

  async function moveTo(row: number, column: number, event?: MouseEvent | KeyboardEvent) {
    const within = (index: number, count: number) => Math.max(0, Math.min(index, count - 1));
    cursor = { row: within(row, rows.length), column: within(column, columns.length) };
    const [top, key] = [cursor.row * HEIGHT, rows[cursor.row]];
    if (event && key !== undefined) events.onselect?.(key, event);
    scrolled = grid.scrollTop = Math.min(top, Math.max(grid.scrollTop, top + 2 * HEIGHT - height));
    await tick();
    const element = document.getElementById(cellId(cursor.row, cursor.column));
    element?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  function begin(typed: string | null) {
    const [row, column] = [rows[cursor.row], columns[cursor.column]];
    if (row === undefined) return;
    if (column?.isEditable) editing = { row, column: column.key, typed };
    else if (typed === null) events.onopen(row);
  }

  function endEditing(key: string) {
    editing = null;
    grid.focus();
    if (key === "Enter") void moveTo(cursor.row + 1, cursor.column);
  }

  function onkeydown(event: KeyboardEvent) {
    if (editing && event.key === "Tab") {
      event.preventDefault();
      endEditing("Tab");
      return void moveTo(cursor.row, cursor.column + (event.shiftKey ? -1 : 1));
    }
    if (event.target !== grid || (event.altKey && !typesCharacter(event))) return;
    const [page, row] = [Math.floor(height / HEIGHT) - 2, rows[cursor.row]];
    const moves: Record<string, [number, number]> = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-page, 0],
      PageDown: [page, 0],
      Home: [-rows.length, 0],
      End: [rows.length, 0],
    };
    const move = moves[event.key];
    if (move) void moveTo(cursor.row + move[0], cursor.column + move[1], event);
    else if (event.key === "Enter") begin(null);
    else if (event.key === "Backspace" || event.key === "Delete") begin("");
    else if (typesCharacter(event)) begin(event.key);
    else if (event.key === "ContextMenu" || (event.key === "F10" && event.shiftKey)) {
      if (row !== undefined) events.onmenu?.(row, event);
    } else return;
    event.preventDefault();
  }
</script>

<div
  bind:this={grid}
  bind:clientHeight={height}
  class="grid"
  role="grid"
  tabindex="0"
  aria-label={label}
  aria-rowcount={rows.length + 1}
  aria-multiselectable={events.isSelected && true}
  aria-activedescendant={cursor.row >= first && cursor.row < end
    ? cellId(cursor.row, cursor.column)
    : undefined}
  style:--columns={template}
  style:--width="{leastWidth}px"
  onscroll={() => (scrolled = grid.scrollTop)}
  {onkeydown}
>
  <div class="headings" role="row" aria-rowindex="1">
    {#each columns as column (column.key)}
      {const isDescending = $derived(order?.column === column.key ? order.descending : null)}
      {const Arrow = $derived(isDescending ? ArrowDown : ArrowUp)}
      <div
        role="columnheader"
        aria-sort={isDescending === null ? undefined : isDescending ? "descending" : "ascending"}
      >
        <button type="button" class="line soft small" onclick={() => sortBy(column)}>
          <span class="clipped" dir="auto">{column.label}</span>
          {#if isDescending !== null}<Arrow size={12} aria-hidden="true" />{/if}
        </button>
      </div>
    {/each}
  </div>
  <div class="rows" role="rowgroup" style:height="{rows.length * HEIGHT}px">
    {#each rows.slice(first, end) as row, offset (row)}
      {const index = $derived(first + offset)}
      <div
        role="row"
        aria-rowindex={index + 2}
        aria-selected={events.isSelected?.(row) ?? index === cursor.row}
        style:top="{index * HEIGHT}px"
      >
        {#each columns as column, place (column.key)}
          {const isEdited = $derived(editing?.row === row && editing.column === column.key)}
          <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the grid takes the keys) -->
          <div
            id={cellId(index, place)}
            role="gridcell"
            class={{ edited: isEdited, cursor: index === cursor.row && place === cursor.column }}
            onclick={(event) => isEdited || moveTo(index, place, event)}
            ondblclick={() => isEdited || begin(null)}
            oncontextmenu={(event) => isEdited || events.onmenu?.(row, event)}
            onfocusout={() => isEdited && (editing = null)}
          >
            {#if isEdited}{@render editor?.(row, column, editing?.typed ?? null, endEditing)}
            {:else}{@render cell(row, column)}{/if}
          </div>
        {/each}
      </div>
    {/each}
  </div>
</div>

<style>
  .grid {
    flex: 1;
    min-height: 0;
    overflow: auto;
    outline: none;
    background: var(--raised);
    scroll-padding-top: 32px;
  }
  [role="row"] {
    display: grid;
    grid-template-columns: var(--columns);
    width: 100%;
    min-width: var(--width);
    height: 32px;
    border-bottom: 1px solid var(--line);
  }
  .headings {
    position: sticky;
    top: 0;
    z-index: 2;
    background: var(--panel);
  }
  button {
    gap: 4px;
    width: 100%;
    height: 100%;
    padding: 0 10px;
    border-radius: 0;
    outline-offset: -2px;
    font-weight: 600;
  }
  button:hover {
    background: var(--hover);
  }
  .rows {
    position: relative;
  }
  .rows > * {
    position: absolute;
  }
  .rows > :has(.edited) {
    z-index: 1;
  }
  [aria-selected="true"] {
    background: var(--accent-soft);
  }
  [role="gridcell"] {
    display: flex;
    align-items: center;
    gap: 6px;
    min-width: 0;
    height: 31px;
    padding: 0 10px;
    border-right: 1px solid var(--line);
  }
  [role="gridcell"].edited {
    display: block;
    padding: 0;
  }
  .grid:focus .cursor {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
</style>
