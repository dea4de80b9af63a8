<!-- A small picture, with an icon in its place until it has loaded. -->
<script lang="ts">
  import type { Icon } from "./icon";
  import { preload } from "./thumbnailLoader";

  interface Props {
    src: string | null;
    /** Shown until the picture comes, and if it never does. */
    fallback: Icon;
    size?: number;
  }
  let { src, fallback: Glyph, size = 48 }: Props = $props();

  // The picture before stays up until the next has loaded, so that an edit causes no flicker.
  let shown = $state<string | null>(null);
  $effect(() => {
    const wanted = src;
    if (wanted === null) return void (shown = null);
    return preload(wanted, (loaded) => (shown = loaded ? wanted : null));
  });
</script>

<span class={["soft", { blank: !shown }]} style:width="{size}px" style:height="{size}px">
  {#if shown}
    <img src={shown} alt="" draggable="false" />
  {:else}
    <Glyph size={18} strokeWidth={1.5} aria-hidden="true" />
  {/if}
</span>

<style>
  span {
    display: flex;
    flex: none;
    align-items: center;
    justify-content: center;
    border-radius: 4px;
  }
  .blank {
    background: color-mix(in srgb, var(--text) 8%, transparent);
  }
  /* Of a line of writing, the start says more than the whole shrunk to a thread. */
  img {
    min-width: 40%;
    max-width: 100%;
    min-height: 40%;
    max-height: 100%;
    object-fit: cover;
    object-position: 0 0;
    border-radius: 3px;
    box-shadow: 0 0 0 1px var(--line-strong);
  }
</style>
