<!-- The columns that an annotation came with from a table or a GIS file. -->
<script lang="ts">
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import { placeFactsOf } from "./placeFacts.svelte";

  let { selection }: { selection: Selection } = $props();

  const known = placeFactsOf(usePane());
  const attributes = $derived(known.of(selection)?.attributes ?? []);
</script>

{#if attributes.length > 0}
  <details class="small" open>
    <summary class="soft">{t("place.attributes", { count: attributes.length })}</summary>
    <dl class="selectable">
      {#each attributes as [name, value], index (index)}
        <dt class="soft" dir="auto">{name}</dt>
        <dd dir="auto">{value}</dd>
      {/each}
    </dl>
  </details>
{/if}

<style>
  details[open] > summary {
    margin-bottom: 3px;
  }
  dl {
    display: grid;
    grid-template-columns: fit-content(45%) minmax(0, 1fr);
    gap: 2px 12px;
    padding-left: 11px;
  }
  dd {
    white-space: pre-line;
  }
</style>
