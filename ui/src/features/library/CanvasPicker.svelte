<!-- Picks a canvas by its name or its page number. -->
<script lang="ts">
  import type { CanvasView } from "../../kit/api/bindings";
  import type { Closable } from "../../kit/widgets/openDialog";
  import Picker from "../../kit/widgets/Picker.svelte";
  import { library } from "../../state/library.svelte";

  interface Props {
    label: string;
    canvases: CanvasView[];
    pick: (canvas: CanvasView) => void;
  }
  let { canvases, ...rest }: Props & Closable = $props();

  const sourceOf = (canvas: CanvasView) =>
    library.nameOf(library.source(canvas.source)?.label ?? "");
  const numbers = $derived(
    new Map(
      [...library.canvases.values()].flatMap((all) =>
        all.map(({ key }, index) => [key, index + 1] as const),
      ),
    ),
  );
  const numberOf = ({ key }: CanvasView) => String(numbers.get(key) ?? "");
</script>

<Picker
  items={canvases}
  textOf={(canvas) => `${canvas.label} ${sourceOf(canvas)}`}
  keywordOf={numberOf}
  {...rest}
>
  {#snippet row(canvas)}
    <span class="grow clipped" dir="auto">{library.nameOf(canvas.label)}</span>
    <span class="soft small clipped source">{sourceOf(canvas)}</span>
    <span class="soft small number">{numberOf(canvas)}</span>
  {/snippet}
</Picker>

<style>
  .number {
    min-width: 26px;
    font-variant-numeric: tabular-nums;
    text-align: end;
  }
  .source {
    max-width: 45%;
  }
</style>
