<!-- Fills an empty list, and says how to put something in it. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Icon } from "./icon";

  interface Props {
    icon: Icon;
    title: string;
    hint: string;
    /** Buttons. */
    children?: Snippet;
  }
  let { icon: Glyph, title, hint, children }: Props = $props();
</script>

<div class="empty">
  <span class="soft"><Glyph size={26} strokeWidth={1.4} aria-hidden="true" /></span>
  <h3>{title}</h3>
  <p class="soft small">{hint}</p>
  {@render children?.()}
</div>

<style>
  .empty {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 4px;
    padding: 20px;
    overflow: hidden;
    text-align: center;
  }
  p {
    max-width: 260px;
  }
  p:not(:last-child) {
    margin-bottom: 8px;
  }
</style>
