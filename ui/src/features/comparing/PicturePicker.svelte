<!-- Picks the picture to lay over a page. -->
<script lang="ts">
  import type { CanvasView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import type { Closable } from "../../kit/widgets/openDialog";
  import Picker from "../../kit/widgets/Picker.svelte";
  import { library } from "../../state/library.svelte";

  let props: { items: CanvasView[]; pick: (canvas: CanvasView) => void } & Closable = $props();

  const sourceOf = ({ source }: CanvasView) => library.source(source)?.label ?? "";
</script>

<Picker
  label={t("overlay.pick")}
  textOf={(canvas) => `${canvas.label} ${sourceOf(canvas)}`}
  {...props}
>
  {#snippet row(canvas)}
    <span class="grow clipped" dir="auto">{canvas.label}</span>
    {#if sourceOf(canvas) !== canvas.label}<span class="soft small clipped">
        {sourceOf(canvas)}
      </span>{/if}
  {/snippet}
</Picker>
