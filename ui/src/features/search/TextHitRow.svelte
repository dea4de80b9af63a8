<!-- A line that the search found: a crop around the match, and its text with the matches marked. -->
<script lang="ts">
  import TextAlignStart from "@lucide/svelte/icons/text-align-start";
  import type { TextHit } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import MarkedWords from "../../kit/widgets/MarkedWords.svelte";
  import { preload } from "../../kit/widgets/thumbnailLoader";
  import { partOf } from "../../state/thumbnails";
  import { textSearch } from "./textSearch.svelte";

  let { hit }: { hit: TextHit } = $props();

  const [WIDTH, HEIGHT] = [176, 44];
  /** More words than this before the match could push it out of sight. */
  const WORDS_BEFORE = 8;

  const src = $derived.by(() => {
    if (!hit.xywh) return null;
    const [x, y, w, h] = hit.xywh;
    const scale = Math.max((w * 1.2) / WIDTH, (h * 2.2) / HEIGHT, 0.1);
    const [width, height] = [WIDTH * scale, HEIGHT * scale];
    const [left, top] = [Math.max(0, x + (w - width) / 2), Math.max(0, y + (h - height) / 2)];
    return partOf(hit.canvasKey, [left, top, width, height], 2 * WIDTH);
  });
  let shown = $state<string | null>(null);
  $effect(() => {
    const wanted = src;
    shown = null;
    if (wanted) return preload(wanted, (loaded) => (shown = loaded ? wanted : null));
  });

  const skipped = $derived(Math.max(0, (hit.words[0] ?? 0) - WORDS_BEFORE));
  const snippet = $derived(hit.text.split(/\s+/).slice(skipped).join(" "));
</script>

<span class="crop soft" style:width="{WIDTH}px" style:height="{HEIGHT}px">
  {#if shown}<img src={shown} alt="" draggable="false" />
  {:else}<TextAlignStart size={18} strokeWidth={1.5} aria-hidden="true" />{/if}
</span>
<div class="grow">
  <p class="clipped snippet" dir="auto">
    {skipped > 0 ? "… " : ""}<MarkedWords
      text={snippet}
      markOf={(index) => hit.words.includes(index + skipped) && "chosen"}
    />
  </p>
  <p class="soft small clipped">
    <bdi>{textSearch.citations.get(hit.canvasKey)?.heading ?? hit.canvasLabel}</bdi> · {t(
      `lineState.${hit.state}`,
    )}
  </p>
</div>

<style>
  .crop {
    display: grid;
    flex: none;
    place-items: center;
    margin-right: 4px;
    overflow: hidden;
    border-radius: 3px;
    background: color-mix(in srgb, var(--text) 8%, transparent);
    box-shadow: 0 0 0 1px var(--line-strong);
  }
  img {
    width: inherit;
    height: inherit;
    object-fit: cover;
  }
  .snippet {
    font: 14px / 1.5 var(--font-serif);
    text-align: left;
  }
</style>
