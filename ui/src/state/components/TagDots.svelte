<!-- Tags, each with a dot of its colour. -->
<script lang="ts">
  import { colourOf } from "../tagColours.svelte";

  let { tags }: { tags: string[] } = $props();
</script>

{#each new Set(tags) as tag (tag)}
  <span class="line tag">
    <span class="dot" style:background={colourOf(tag)}></span>
    <span class="clipped" dir="auto">{tag}</span>
  </span>
{/each}

<style>
  .tag {
    flex: none;
    gap: 5px;
    max-width: 100%;
  }
</style>
