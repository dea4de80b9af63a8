<!-- Shows a scan or a IIIF page, to be drawn on. -->
<script lang="ts">
  import DrawingArea from "../../stage/DrawingArea.svelte";
  import ImageChoices from "./ImageChoices.svelte";
  import PictureBackdrop from "./PictureBackdrop.svelte";
</script>

<DrawingArea>
  {#snippet backdrop(surface, bounds)}<PictureBackdrop {surface} {bounds} />{/snippet}
  {#snippet controls()}<ImageChoices />{/snippet}
</DrawingArea>
