<!-- The number of conflicts, in the status bar while there are any. -->
<script lang="ts">
  import { useActions } from "../../kit/actions/actionSet";
  import { t } from "../../kit/messages/t";
  import { conflicts } from "../../state/conflicts.svelte";

  const actions = useActions();
</script>

{#if conflicts.waiting.length > 0}
  <button onclick={() => actions.perform("conflicts")}>
    {t("conflicts.count", { count: conflicts.waiting.length })}
  </button>
{/if}

<style>
  button {
    padding: 1px 8px;
    background: var(--warning-soft);
    color: var(--warning);
    font-weight: 600;
  }
</style>
