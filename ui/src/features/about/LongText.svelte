<!-- Plain text of any length, in a box that lays out only the lines near the view. -->
<script lang="ts">
  import { onMount } from "svelte";

  let { label, text }: { label: string; text: string } = $props();

  const LINE_HEIGHT = 17;
  /** Lines come and go in blocks, so that a selection survives a little scrolling. */
  const BLOCK_LINES = 200;
  const BLOCK_HEIGHT = BLOCK_LINES * LINE_HEIGHT;

  let box: HTMLElement;
  let scrolled = $state(0);
  const lines = $derived(text.trimEnd().split(/\r?\n/));
  const nearest = $derived(Math.floor(scrolled / BLOCK_HEIGHT));
  const blocks = $derived(
    [nearest - 1, nearest, nearest + 1].filter(
      (block) => block >= 0 && block * BLOCK_LINES < lines.length,
    ),
  );
  const textOf = (block: number) =>
    lines.slice(block * BLOCK_LINES, (block + 1) * BLOCK_LINES).join("\n");

  onMount(() => box.focus());
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it is scrolled by keyboard) -->
<div
  bind:this={box}
  class="input code selectable"
  role="region"
  aria-label={label}
  tabindex="0"
  style:line-height="{LINE_HEIGHT}px"
  onscroll={() => (scrolled = box.scrollTop)}
>
  <div class="lines" style:height="{lines.length * LINE_HEIGHT}px">
    {#each blocks as block (block)}
      <pre style:top="{block * BLOCK_HEIGHT}px">{textOf(block)}</pre>
    {/each}
  </div>
</div>

<style>
  .input {
    height: min(440px, 100vh - 330px);
    overflow: auto;
  }
  .lines {
    position: relative;
  }
  pre {
    position: absolute;
    margin: 0;
    font: inherit;
  }
</style>
