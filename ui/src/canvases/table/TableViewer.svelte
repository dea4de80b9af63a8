<!-- Shows a table or a workbook, whose cells can be selected and annotated. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import DocumentArea from "../../stage/DocumentArea.svelte";
  import TableGrid from "./TableGrid.svelte";
</script>

<DocumentArea load={(canvas) => call("table_sheets", { canvas })}>
  {#snippet content(sheets, canvas)}<TableGrid {canvas} {sheets} />{/snippet}
</DocumentArea>
