<!-- A hit's region in the gallery. A line of writing is cut into pieces that stand one under another. -->
<script lang="ts">
  import type { Finding } from "../../kit/api/bindings";
  import { boundsOf } from "../../kit/geometry/outline";
  import Thumbnail from "../../kit/widgets/Thumbnail.svelte";
  import { preload } from "../../kit/widgets/thumbnailLoader";
  import { iconOf } from "../../state/annotationIcons";
  import { cropOf, partOf } from "../../state/thumbnails";

  let { hit }: { hit: Finding } = $props();

  const [WIDTH, HEIGHT] = [152, 120];
  const MOST_PIECES = 5;
  /** Wider than this, a region is taken for a line. */
  const LINE = 2.5;

  const { annotation, canvas } = $derived(hit);
  const region = $derived(annotation.regions.find(({ during }) => !during));
  const strip = $derived.by(() => {
    if (!region) return null;
    const [left, top, right, bottom] = boundsOf(region.shape);
    const [width, height] = [right - left, bottom - top];
    if (height < 2 || width / height < LINE) return null;
    const fitting = Math.floor(Math.sqrt(((width / height) * HEIGHT) / WIDTH));
    const pieces = Math.max(1, Math.min(MOST_PIECES, fitting));
    return { pieces, src: partOf(canvas, [left, top, width, height], 2 * WIDTH * pieces) };
  });
  let loaded = $state<string | null>(null);
  $effect(() => {
    const wanted = strip?.src;
    if (wanted) return preload(wanted, (isThere) => (loaded = isThere ? wanted : null));
  });
</script>

{#if strip && loaded === strip.src}
  <span class="pieces" style:width="{WIDTH}px" style:height="{HEIGHT}px">
    {#each { length: strip.pieces }, index (index)}
      <span>
        <img
          src={loaded}
          alt=""
          draggable="false"
          style:width="{strip.pieces * WIDTH}px"
          style:margin-left="{-index * WIDTH}px"
        />
      </span>
    {/each}
  </span>
{:else}
  <Thumbnail
    src={region && !strip ? cropOf(annotation) : null}
    fallback={iconOf(annotation)}
    size={HEIGHT}
  />
{/if}

<style>
  .pieces {
    display: flex;
    flex: none;
    flex-direction: column;
    justify-content: center;
    gap: 2px;
  }
  .pieces > span {
    overflow: hidden;
    border-radius: 2px;
    box-shadow: 0 0 0 1px var(--line-strong);
  }
  img {
    display: block;
    max-width: none;
  }
</style>
