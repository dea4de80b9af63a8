<script lang="ts">
  import type { CanvasView } from "../api/bindings";
  import type { Closable } from "../widgets/openDialog";
  import Picker from "../widgets/Picker.svelte";
  import { library } from "./library.svelte";

  interface Props {
    label: string;
    canvases: CanvasView[];
    pick: (canvas: CanvasView) => void;
  }
  let { canvases, ...rest }: Props & Closable = $props();

  const sourceOf = (canvas: CanvasView) => library.source(canvas.source)?.label ?? "";
</script>

<Picker items={canvases} textOf={(canvas) => `${canvas.label} ${sourceOf(canvas)}`} {...rest}>
  {#snippet row(canvas)}
    <span class="grow clipped" dir="auto">{canvas.label}</span>
    <span class="soft small clipped source">{sourceOf(canvas)}</span>
  {/snippet}
</Picker>

<style>
  .source {
    max-width: 45%;
  }
</style>
