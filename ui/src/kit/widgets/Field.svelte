<!-- A form control with its label and its hint. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  let { label, hint, children }: { label: string; hint?: string; children: Snippet } = $props();
</script>

<label class="field">
  <span>{label}</span>
  {@render children()}
  {#if hint}<span class="soft small">{hint}</span>{/if}
</label>
