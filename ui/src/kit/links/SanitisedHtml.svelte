<!-- The one place where markup is inserted. `html` must come sanitised from the backend. -->
<script lang="ts">
  import { openLink } from "./openLink";

  let { html }: { html: string } = $props();

  function onclick(event: MouseEvent) {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    if (!link) return;
    event.preventDefault();
    event.stopPropagation();
    openLink(link.href);
  }
</script>

<!-- eslint-disable-next-line svelte/no-at-html-tags -->
<div class="prose selectable" role="presentation" dir="auto" {onclick}>{@html html}</div>

<style>
  .prose > :global(:where(p, ul, ol, pre, blockquote, h1, h2, h3, h4)) {
    margin: 0;
  }
  .prose > :global(:where(p, ul, ol, pre, blockquote, h1, h2, h3, h4):not(:first-child)) {
    margin-top: 6px;
  }
  .prose :global(:is(ul, ol)) {
    padding-inline-start: 20px;
    list-style: revert;
  }
  .prose :global(blockquote) {
    padding-inline-start: 8px;
    border-inline-start: 2px solid var(--line-strong);
  }
  .prose :global(a) {
    color: var(--accent);
  }
  .prose :global(:is(code, pre)) {
    font: var(--text-small) var(--font-mono);
    white-space: pre-wrap;
  }
  .prose :global(img) {
    max-width: 100%;
  }
</style>
