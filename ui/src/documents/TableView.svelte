<script lang="ts">
  import { untrack } from "svelte";
  import { SvelteMap } from "svelte/reactivity";
  import { perform } from "../actions/perform";
  import { page } from "../annotations/page.svelte";
  import type { Cells, SheetSize } from "../api/bindings";
  import { call } from "../api/call";
  import { notices } from "../feedback/notices.svelte";
  import { clamp } from "../geometry/points";
  import { t } from "../i18n/t";
  import { stage } from "../stage/stage.svelte";
  import { colourOf } from "../tags/colours.svelte";
  import { type Cell, cellsBetween, columnName, holds } from "./cells";
  import { marked } from "./marked.svelte";

  let { canvas, sheets }: { canvas: number; sheets: SheetSize[] } = $props();

  const [ROW, COLUMN, GUTTER] = [26, 150, 64];
  const BATCH = 200;
  const MOST_BATCHES = 50;
  const id = $props.id();
  const batches = new SvelteMap<string, string[][]>();
  let grid: HTMLElement;
  let sheet = $state(0);
  const view = $state({ top: 0, left: 0, width: 0, height: 0 });
  let anchor: Cell = [1, 1];
  let focus = $state.raw<Cell>([1, 1]);
  let dragging = false;

  const size = $derived(sheets[sheet] ?? { name: null, rows: 0, columns: 0 });
  function visible(from: number, length: number, step: number, count: number): number[] {
    const first = Math.max(1, Math.floor(from / step) - 1);
    return Array.from(
      { length: Math.max(0, Math.min(count - first + 1, Math.ceil(length / step) + 5)) },
      (_, at) => first + at,
    );
  }
  const rows = $derived(visible(view.top, view.height, ROW, size.rows));
  const columns = $derived(visible(view.left, view.width, COLUMN, size.columns));
  const batchOf = (row: number) => Math.floor((row - 1) / BATCH);
  const textAt = (row: number, column: number) =>
    batches.get(`${sheet} ${batchOf(row)}`)?.[(row - 1) % BATCH]?.[column - 1];
  const sheetOf = (cells: Cells) =>
    Math.max(
      0,
      sheets.findIndex(({ name }) => name === cells.sheet),
    );

  const ranges = $derived(
    (stage.shapesHidden ? [] : page.shown).flatMap((annotation) => {
      const { scope } = annotation;
      return scope.kind === "cells" && sheetOf(scope.cells) === sheet
        ? [{ annotation, cells: scope.cells }]
        : [];
    }),
  );

  /** The part of a range that is laid out, which keeps a whole column from being millions of pixels tall. */
  function boxOf(cells: Cells) {
    const [top, bottom] = [
      Math.max(cells.rows?.[0] ?? 1, rows[0] ?? 1),
      Math.min(cells.rows?.[1] ?? Infinity, rows.at(-1) ?? 0),
    ];
    const [left, right] = cells.columns ?? [1, size.columns];
    if (bottom < top) return null;
    return {
      top: top * ROW,
      left: GUTTER + (left - 1) * COLUMN,
      height: (bottom - top + 1) * ROW,
      width: (right - left + 1) * COLUMN,
    };
  }

  function fetchBatch(batch: number) {
    const key = `${sheet} ${batch}`;
    if (batches.has(key)) return;
    if (batches.size > MOST_BATCHES) batches.delete([...batches.keys()][0] ?? "");
    batches.set(key, []);
    call("table_rows", { canvas, sheet, first: batch * BATCH, count: BATCH }).then(
      (found) => batches.set(key, found),
      notices.fail,
    );
  }
  $effect(() => {
    const wanted = [rows[0], rows.at(-1)].map((row) => batchOf(row ?? 1));
    untrack(() => wanted.forEach(fetchBatch));
  });

  function scrollTo([row, column]: Cell) {
    if (row > 0)
      grid.scrollTop = clamp(grid.scrollTop, (row + 3) * ROW - grid.clientHeight, (row - 1) * ROW);
    if (column > 0)
      grid.scrollLeft = clamp(
        grid.scrollLeft,
        GUTTER + column * COLUMN - grid.clientWidth,
        (column - 1) * COLUMN,
      );
  }
  $effect(() => {
    void stage.reveals;
    const scope = untrack(() => page.selection?.view?.scope);
    if (scope?.kind !== "cells") return;
    sheet = sheetOf(scope.cells);
    requestAnimationFrame(() =>
      scrollTo([scope.cells.rows?.[0] ?? 0, scope.cells.columns?.[0] ?? 0]),
    );
  });

  function cellAt({ clientX, clientY }: MouseEvent): Cell {
    const { left, top } = grid.getBoundingClientRect();
    const [x, y] = [clientX - left, clientY - top];
    const row = y < ROW ? 0 : Math.floor((y + view.top) / ROW);
    const column = x < GUTTER ? 0 : Math.floor((x + view.left - GUTTER) / COLUMN) + 1;
    return [Math.min(row, size.rows), Math.min(column, size.columns)];
  }
  const annotationsAt = (cell: Cell) =>
    ranges
      .filter(({ cells }) => holds(cells, cell))
      .map(({ annotation }) => annotation)
      .reverse();

  function mark(cell: Cell, extend: boolean) {
    if (!extend) anchor = cell;
    focus = cell;
    marked.current = { cells: cellsBetween(anchor, cell, size.name) };
  }

  function onpointerdown(event: PointerEvent) {
    // A press on a scroll bar has the grid itself as its target.
    if (event.button !== 0 || event.target === grid) return;
    dragging = true;
    mark(cellAt(event), event.shiftKey);
    if (!event.shiftKey) page.pick(annotationsAt(focus));
  }

  function onpointermove(event: PointerEvent) {
    if (dragging) mark(cellAt(event), true);
    else page.hovered = annotationsAt(cellAt(event))[0] ?? null;
  }

  function onkeydown(event: KeyboardEvent) {
    const screen = Math.floor(view.height / ROW) - 2;
    const moves: Record<string, Cell> = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-screen, 0],
      PageDown: [screen, 0],
      Home: [1 - focus[0], 0],
      End: [size.rows, 0],
    };
    const move = moves[event.key];
    if (move) {
      mark(
        [clamp(focus[0] + move[0], 0, size.rows), clamp(focus[1] + move[1], 0, size.columns)],
        event.shiftKey,
      );
      scrollTo(focus);
    } else if (event.key === "Enter") perform(marked.current ? "annotateMarked" : "editNote");
    else if (event.key === "Escape") marked.current = null;
    else return;
    event.preventDefault();
  }
</script>

<svelte:window onpointerup={() => (dragging = false)} />

{#snippet outline(cells: Cells, colour: string, strong: boolean)}
  {@const box = boxOf(cells)}
  {#if box}
    <div
      class="range"
      class:strong
      aria-hidden="true"
      style:--colour={colour}
      style:top="{box.top}px"
      style:left="{box.left}px"
      style:width="{box.width}px"
      style:height="{box.height}px"
    ></div>
  {/if}
{/snippet}

<div class="book">
  <div
    bind:this={grid}
    bind:clientWidth={view.width}
    bind:clientHeight={view.height}
    class="grid"
    role="grid"
    tabindex="0"
    aria-label={size.name ?? t("document.table")}
    aria-readonly="true"
    aria-rowcount={size.rows + 1}
    aria-colcount={size.columns + 1}
    aria-activedescendant={rows.includes(focus[0]) && columns.includes(focus[1])
      ? `${id}-${focus.join("-")}`
      : undefined}
    data-stage
    onscroll={() => Object.assign(view, { top: grid.scrollTop, left: grid.scrollLeft })}
    {onpointerdown}
    {onpointermove}
    {onkeydown}
  >
    <div
      class="cells small"
      role="rowgroup"
      style:height="{(size.rows + 3) * ROW}px"
      style:width="{GUTTER + size.columns * COLUMN}px"
    >
      <div class="head" role="row" aria-rowindex={1}>
        <span class="gutter" role="columnheader" aria-label={t("document.all")}></span>
        {#each columns as column (column)}
          <span
            class="cell"
            role="columnheader"
            aria-colindex={column + 1}
            style:left="{GUTTER + (column - 1) * COLUMN}px"
          >
            {columnName(column)}
          </span>
        {/each}
      </div>
      {#each rows as row (row)}
        <div class="row" role="row" aria-rowindex={row + 1} style:top="{row * ROW}px">
          <span class="gutter" role="rowheader">{row}</span>
          {#each columns as column (column)}
            {@const text = textAt(row, column)}
            <span
              id="{id}-{row}-{column}"
              class="cell clipped"
              role="gridcell"
              aria-colindex={column + 1}
              dir="auto"
              title={text}
              style:left="{GUTTER + (column - 1) * COLUMN}px"
            >
              {text}
            </span>
          {/each}
        </div>
      {/each}
      {#each ranges as { annotation, cells } (annotation.id)}
        {@render outline(
          cells,
          colourOf(annotation.tags[0]),
          annotation.id === page.selection?.view?.id || annotation.id === page.hovered?.id,
        )}
      {/each}
      {#if marked.current && "cells" in marked.current}{@render outline(
          marked.current.cells,
          "var(--accent)",
          true,
        )}{/if}
    </div>
  </div>
  {#if sheets.length > 1}
    <div class="line tabs" role="group" aria-label={t("document.sheets")}>
      {#each sheets as { name }, index (index)}
        <button
          class="button quiet"
          aria-pressed={index === sheet}
          onclick={() => ([sheet, marked.current] = [index, null])}
        >
          {name}
        </button>
      {/each}
    </div>
  {/if}
</div>

<style>
  .book {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .grid {
    flex: 1;
    overflow: scroll;
    outline: none;
    background: var(--raised);
    cursor: cell;
  }
  .cells {
    position: relative;
    line-height: 25px;
  }
  .head {
    position: sticky;
    top: 0;
    z-index: 2;
    height: 26px;
    text-align: center;
  }
  .row {
    position: absolute;
    inset-inline: 0;
  }
  .cell,
  .gutter {
    display: block;
    height: 26px;
    padding: 0 8px;
    border: solid var(--line);
    border-width: 0 1px 1px 0;
  }
  .cell {
    position: absolute;
    top: 0;
    width: 150px;
  }
  .gutter {
    position: sticky;
    left: 0;
    z-index: 1;
    width: 64px;
    text-align: end;
  }
  .head,
  .gutter {
    background: var(--panel);
    color: var(--text-soft);
  }
  .range {
    position: absolute;
    border: 1px solid var(--colour);
    background: color-mix(in srgb, var(--colour) 20%, transparent);
    pointer-events: none;
  }
  .strong {
    border-width: 2px;
  }
  .tabs {
    padding: 4px 8px;
    overflow: auto hidden;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  .tabs [aria-pressed="true"] {
    background: var(--accent-soft);
  }
</style>
