<!-- Shows markup, whose links open in the browser. `html` must come sanitised from the backend. -->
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
