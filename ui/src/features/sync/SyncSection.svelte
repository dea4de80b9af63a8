<!-- The selected annotation's sync state, and what can be done about it. -->
<script lang="ts">
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import type { Selection } from "../../state/selection.svelte";
  import RefusalChoices from "./RefusalChoices.svelte";
  import { remotes } from "./remotes.svelte";
  import SyncStateIcon from "./SyncStateIcon.svelte";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();

  const view = $derived(selection.view);
  const info = $derived(remotes.syncInfoOf(view));
</script>

{#if view && info}
  {@const { state, refusal, editable, keptLocal } = info}
  <div class="small" class:caution={state === "refused" || state === "conflict"}>
    <div class="line">
      <SyncStateIcon {state} />
      <span class="grow">{t(editable ? `syncState.${state}` : "syncState.locked")}</span>
      {#if state === "conflict"}
        <button class="link" onclick={() => pane.actions.perform("conflicts")}>
          {t("vanished.review")}
        </button>
      {:else if state !== "refused"}
        <button class="link" onclick={() => pane.actions.perform("keepLocal")}>
          {t(keptLocal ? "syncState.share" : "syncState.keepLocal")}
        </button>
      {/if}
    </div>
    {#if state === "refused"}
      <p class="selectable">{refusal}</p>
      <RefusalChoices id={view.id} />
    {/if}
  </div>
{/if}
