<!-- Fills an empty list, and says how to put something in it. -->
<script lang="ts">
  import type { Icon } from "./icon";

  let { icon: Glyph, title, hint }: { icon: Icon; title: string; hint: string } = $props();
</script>

<div class="empty">
  <span class="soft"><Glyph size={26} strokeWidth={1.4} aria-hidden="true" /></span>
  <h3>{title}</h3>
  <p class="soft small">{hint}</p>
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
</style>
