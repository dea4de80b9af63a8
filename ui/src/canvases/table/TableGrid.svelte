<!-- A table's cells and annotated ranges. Only the cells in view exist. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Cells, SheetSize } from "../../kit/api/bindings";
  import { clamp } from "../../kit/geometry/points";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import { colourOf } from "../../state/tagColours.svelte";
  import CellRange from "./CellRange.svelte";
  import { type Cell, cellsBetween, columnName, containsCell, DraftCells } from "./cells";
  import { cellUnder, COLUMN, leftOf, ROW, scrollToCell, visibleNumbers } from "./grid";
  import SheetTabs from "./SheetTabs.svelte";
  import { TableRows } from "./tableRows";

  let { canvas, sheets }: { canvas: number; sheets: SheetSize[] } = $props();

  const pane = usePane();

  const id = $props.id();
  const content = $derived(new TableRows(canvas));
  let grid: HTMLElement;
  let sheet = $state(0);
  const view = $state({ top: 0, left: 0, width: 0, height: 0 });
  let anchor: Cell = [1, 1];
  let focus = $state.raw<Cell>([1, 1]);
  let dragging = false;

  const size = $derived(sheets[sheet] ?? { name: null, rows: 0, columns: 0 });
  const rows = $derived(visibleNumbers(view.top, view.height, ROW, size.rows));
  const columns = $derived(visibleNumbers(view.left, view.width, COLUMN, size.columns));
  const sheetOf = (cells: Cells) =>
    Math.max(
      0,
      sheets.findIndex(({ name }) => name === cells.sheet),
    );

  const ranges = $derived(
    (pane.shapesHidden ? [] : pane.shown).flatMap((annotation) => {
      const { scope } = annotation;
      return scope.kind === "cells" && sheetOf(scope.cells) === sheet
        ? [{ annotation, cells: scope.cells }]
        : [];
    }),
  );

  $effect(() => {
    const [shown, ends] = [sheet, [rows[0] ?? 1, rows.at(-1) ?? 1]];
    untrack(() => ends.forEach((row) => content.fetchAround(shown, row)));
  });
  $effect(() => {
    untrack(reveal);
    return pane.onReveal(reveal);
  });

  function reveal() {
    const scope = pane.selection?.view?.scope;
    if (scope?.kind !== "cells") return;
    sheet = sheetOf(scope.cells);
    requestAnimationFrame(() =>
      scrollToCell(grid, [scope.cells.rows?.[0] ?? 0, scope.cells.columns?.[0] ?? 0]),
    );
  }

  const cellAt = (event: MouseEvent) => cellUnder(event, grid, size);
  const annotationsAt = (cell: Cell) =>
    ranges
      .filter(({ cells }) => containsCell(cells, cell))
      .map(({ annotation }) => annotation)
      .reverse();

  function selectTo(cell: Cell, extend: boolean) {
    if (!extend) anchor = cell;
    focus = cell;
    pane.draftSelector = new DraftCells(cellsBetween(anchor, cell, size.name));
  }

  function onpointerdown(event: PointerEvent) {
    // A press on a scroll bar has the grid itself as its target.
    if (event.button !== 0 || event.target === grid) return;
    dragging = true;
    selectTo(cellAt(event), event.shiftKey);
    if (!event.shiftKey) pane.pick(annotationsAt(focus));
  }

  function onpointermove(event: PointerEvent) {
    if (dragging) selectTo(cellAt(event), true);
    else pane.hovered = annotationsAt(cellAt(event))[0] ?? null;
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
      selectTo(
        [clamp(focus[0] + move[0], 0, size.rows), clamp(focus[1] + move[1], 0, size.columns)],
        event.shiftKey,
      );
      scrollToCell(grid, focus);
    } else if (event.key === "Enter")
      pane.actions.perform(pane.draftSelector ? "annotateSelection" : "editNote");
    else if (event.key === "Escape") pane.draftSelector = null;
    else return;
    event.preventDefault();
  }
</script>

<svelte:window onpointerup={() => (dragging = false)} />

<div class="book">
  <div
    bind:this={grid}
    bind:clientWidth={view.width}
    bind:clientHeight={view.height}
    class="grid"
    role="grid"
    tabindex="0"
    aria-label={size.name ?? t("table.label")}
    aria-readonly="true"
    aria-rowcount={size.rows + 1}
    aria-colcount={size.columns + 1}
    aria-activedescendant={rows.includes(focus[0]) && columns.includes(focus[1])
      ? `${id}-${focus.join("-")}`
      : undefined}
    data-viewer
    onscroll={() => Object.assign(view, { top: grid.scrollTop, left: grid.scrollLeft })}
    {onpointerdown}
    {onpointermove}
    {onkeydown}
  >
    <div
      class="cells small"
      role="rowgroup"
      style:height="{(size.rows + 3) * ROW}px"
      style:width="{leftOf(size.columns + 1)}px"
    >
      <div class="head" role="row" aria-rowindex={1}>
        <span class="gutter" role="columnheader" aria-label={t("table.wholeSheet")}></span>
        {#each columns as column (column)}
          <span
            class="cell"
            role="columnheader"
            aria-colindex={column + 1}
            style:left="{leftOf(column)}px"
          >
            {columnName(column)}
          </span>
        {/each}
      </div>
      {#each rows as row (row)}
        <div class="row" role="row" aria-rowindex={row + 1} style:top="{row * ROW}px">
          <span class="gutter" role="rowheader">{row}</span>
          {#each columns as column (column)}
            {const text = $derived(content.textAt(sheet, [row, column]))}
            <span
              id="{id}-{row}-{column}"
              class="cell clipped"
              role="gridcell"
              aria-colindex={column + 1}
              dir="auto"
              title={text}
              style:left="{leftOf(column)}px"
            >
              {text}
            </span>
          {/each}
        </div>
      {/each}
      {#each ranges as { annotation: { id, tags }, cells } (id)}
        {const strong = $derived(pane.isSelected(id) || id === pane.hovered?.id)}
        <CellRange {cells} {rows} {size} colour={colourOf(tags[0])} {strong} />
      {/each}
      {#if pane.draftSelector instanceof DraftCells}
        <CellRange cells={pane.draftSelector.cells} {rows} {size} colour="var(--accent)" strong />
      {/if}
    </div>
  </div>
  {#if sheets.length > 1}
    <SheetTabs
      {sheets}
      chosen={sheet}
      choose={(index) => ([sheet, pane.draftSelector] = [index, null])}
    />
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
</style>
