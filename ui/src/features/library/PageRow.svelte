<!-- A page in the library or on the light table: its picture, its name, its state and its annotations. -->
<script lang="ts">
  import FileQuestionMark from "@lucide/svelte/icons/file-question-mark";
  import Image from "@lucide/svelte/icons/image";
  import ImageOff from "@lucide/svelte/icons/image-off";
  import { t } from "../../kit/messages/t";
  import Thumbnail from "../../kit/widgets/Thumbnail.svelte";
  import { hasPicture, kindOf } from "../../state/canvasKinds";
  import { usePane } from "../../state/panes.svelte";
  import { thumbnailOf } from "../../state/thumbnails";
  import { tree } from "../../state/tree.svelte";
  import AnnotationCount from "./AnnotationCount.svelte";

  interface Props {
    node: number;
    size?: number;
    /** It says what the page lies in, unless that is this. */
    folder?: number;
  }
  let { node, size = 48, folder }: Props = $props();

  const pane = usePane();

  const page = $derived(tree.pages.get(node));
  const canvas = $derived(page?.canvas);
  // The open page's state is the fresher.
  const state = $derived(
    (canvas?.key === pane.canvas?.key ? pane.canvas : canvas)?.state ?? "ready",
  );
  const name = $derived(tree.nameOf(node));
  const pictured = $derived(hasPicture(canvas && { ...canvas, state }));
  const fallback = $derived(
    kindOf(canvas)?.icon ??
      (pictured || !canvas ? Image : state === "placeholder" ? FileQuestionMark : ImageOff),
  );
</script>

<Thumbnail src={canvas && pictured ? thumbnailOf(canvas) : null} {fallback} {size} />
<div class="grow">
  <!-- The names of scans often differ only at their ends. -->
  <p class={folder === undefined ? "two-lines" : "clipped"} dir="auto" title={name}>{name}</p>
  {#if state !== "ready" && state !== "online"}
    <p class={["small clipped", { kept: state === "kept", troubled: state !== "kept" }]}>
      {t(`state.${state}`)}
    </p>
  {:else if page && folder !== undefined && page.parent !== folder}
    <p class="small soft clipped" dir="auto" title={tree.pathOf(page.parent)}>
      {tree.nameOf(page.parent)}
    </p>
  {/if}
</div>
<AnnotationCount count={canvas?.annotations ?? 0} />

<style>
  .kept {
    color: var(--good);
  }
  .troubled {
    color: var(--warning);
  }
</style>
