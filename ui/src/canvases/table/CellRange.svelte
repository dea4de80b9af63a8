<!-- An outline round some cells of a table. -->
<script lang="ts">
  import type { Cells, SheetSize } from "../../kit/api/bindings";
  import { COLUMN, leftOf, ROW } from "./grid";

  interface Props {
    cells: Cells;
    /** Those that are laid out. Keeping to them spares a whole column millions of pixels. */
    rows: number[];
    size: SheetSize;
    colour: string;
    strong: boolean;
  }
  let { cells, rows, size, colour, strong }: Props = $props();

  const top = $derived(Math.max(cells.rows?.[0] ?? 1, rows[0] ?? 1));
  const bottom = $derived(Math.min(cells.rows?.[1] ?? Infinity, rows.at(-1) ?? 0));
  const [left, right] = $derived(cells.columns ?? [1, size.columns]);
</script>

{#if top <= bottom}
  <div
    class={["range", { strong }]}
    aria-hidden="true"
    style:--colour={colour}
    style:top="{top * ROW}px"
    style:left="{leftOf(left)}px"
    style:width="{(right - left + 1) * COLUMN}px"
    style:height="{(bottom - top + 1) * ROW}px"
  ></div>
{/if}

<style>
  .range {
    position: absolute;
    border: 1px solid var(--colour);
    background: color-mix(in srgb, var(--colour) 20%, transparent);
    pointer-events: none;
  }
  .strong {
    border-width: 2px;
  }
</style>
