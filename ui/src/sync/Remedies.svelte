<script lang="ts">
  import { saveQueue } from "../annotations/saveQueue";
  import type { Remedy } from "../api/bindings";
  import { call } from "../api/call";
  import { t } from "../i18n/t";
  import { Attempt } from "../widgets/attempt.svelte";
  import { remotes } from "./remotes.svelte";

  let { id }: { id: string } = $props();

  const attempt = new Attempt();

  async function apply(remedy: Remedy) {
    await saveQueue.run(() => call("remedy_refusal", { id, remedy }));
    await remotes.refresh();
  }
</script>

<div class="line wrapping">
  {#each ["copy", "reply", "discard"] as const as remedy (remedy)}
    <button type="button" class="button quiet" onclick={() => attempt.run(() => apply(remedy))}>
      {t(`refusals.${remedy}`)}
    </button>
  {/each}
</div>
{#if attempt.problem}<p class="problem" role="alert">{attempt.problem}</p>{/if}

<style>
  div {
    gap: 0 4px;
    margin: 2px -6px -4px;
  }
</style>
