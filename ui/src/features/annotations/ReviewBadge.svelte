<!-- An annotation's review state, as an icon in its row. -->
<script lang="ts">
  import type { AnnotationView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { reviewIcons } from "./reviewIcons";

  let { view }: { view: AnnotationView } = $props();
</script>

{#if view.review}
  {const Glyph = $derived(reviewIcons[view.review])}
  {const label = $derived(t(`review.${view.review}`))}
  <span class="line soft {view.review}" role="img" aria-label={label} title={label}>
    <Glyph size={15} strokeWidth={1.8} aria-hidden="true" />
  </span>
{/if}

<style>
  .approved {
    color: var(--good);
  }
  .rejected {
    color: var(--danger);
  }
</style>
