<!-- The tabs of a workbook's sheets. -->
<script lang="ts">
  import type { SheetSize } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";

  interface Props {
    sheets: SheetSize[];
    chosen: number;
    choose: (index: number) => void;
  }
  let { sheets, chosen, choose }: Props = $props();
</script>

<div class="line tabs" role="group" aria-label={t("table.sheets")}>
  {#each sheets as { name }, index (index)}
    <button class="button quiet" aria-pressed={index === chosen} onclick={() => choose(index)}>
      {name}
    </button>
  {/each}
</div>

<style>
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
