<!-- An annotation that the search found: its picture, the words that matched, and where it is. -->
<script lang="ts">
  import type { Finding } from "../../kit/api/bindings";
  import MarkedWords from "../../kit/widgets/MarkedWords.svelte";
  import Thumbnail from "../../kit/widgets/Thumbnail.svelte";
  import { iconOf } from "../../state/annotationIcons";
  import TagDots from "../../state/components/TagDots.svelte";
  import { scopeLabel } from "../../state/describe";
  import { library } from "../../state/library.svelte";
  import { cropOf } from "../../state/thumbnails";
  import RegionPicture from "./RegionPicture.svelte";

  let { hit, isTile }: { hit: Finding; isTile: boolean } = $props();

  const { annotation, excerpt, citation } = $derived(hit);
  const isStill = $derived(annotation.regions.some(({ during }) => !during));
</script>

<div class={["hit line grow", { tile: isTile }]}>
  {#if isTile}<RegionPicture {hit} />
  {:else}
    <Thumbnail src={isStill ? cropOf(annotation) : null} fallback={iconOf(annotation)} size={46} />
  {/if}
  <div class="grow">
    <p class="clipped" dir="auto">
      {#if excerpt}
        <MarkedWords text={excerpt.text} markOf={(at) => excerpt.words.includes(at) && "chosen"} />
      {:else}{annotation.summary || scopeLabel(annotation)}{/if}
    </p>
    <p class="soft small {isTile ? 'two-lines' : 'clipped'}" dir="auto" title={citation.heading}>
      {library.nameOf(citation.heading)}
    </p>
  </div>
  {#if !isTile}<p class="line soft small tags"><TagDots tags={annotation.tags} /></p>{/if}
</div>

<style>
  .tile {
    flex-direction: column;
    align-self: stretch;
    gap: 4px;
    padding-top: 6px;
    text-align: center;
  }
  .tile > div {
    width: 100%;
  }
  .tags {
    max-width: 35%;
    padding-left: 1px;
    overflow: hidden;
  }
</style>
