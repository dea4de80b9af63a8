<!-- The buttons that settle a change which a server has refused. -->
<script lang="ts">
  import type { Remedy } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import { saveQueue } from "../../state/saveQueue";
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
