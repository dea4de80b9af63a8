<!-- Shows a text, whose words can be selected and annotated. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import DocumentArea from "../../stage/DocumentArea.svelte";
  import TextPage from "./TextPage.svelte";
</script>

<DocumentArea load={(canvas) => call("text_blocks", { canvas })} actions={["movePassage"]}>
  {#snippet content(blocks)}<TextPage {blocks} />{/snippet}
</DocumentArea>
