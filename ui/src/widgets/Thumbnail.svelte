<script lang="ts">
  import type { Icon } from "./icon";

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
    if (src === null) return void (shown = null);
    const image = new Image();
    const wanted = (image.src = src);
    image.onload = () => (shown = wanted);
    image.onerror = () => (shown = null);
    return () => {
      image.onload = image.onerror = null;
      // A row that was scrolled past gives its connection back.
      image.removeAttribute("src");
    };
  });
</script>

<span class="soft" class:blank={!shown} style:width="{size}px" style:height="{size}px">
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
    background: var(--desk);
  }
  img {
    max-width: 100%;
    max-height: 100%;
    border-radius: 3px;
    box-shadow: 0 0 0 1px var(--line-strong);
  }
</style>
