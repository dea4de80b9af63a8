<!-- The selected annotation's sync state, and what can be done about it. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import type { Selection } from "../../state/selection.svelte";
  import RefusalChoices from "./RefusalChoices.svelte";
  import { remotes } from "./remotes.svelte";
  import SyncStateIcon from "./SyncStateIcon.svelte";

  let { selection }: { selection: Selection } = $props();

  const pane = usePane();

  const view = $derived(selection.view);
  const info = $derived(remotes.syncInfoOf(view));

  async function share(id: string, remote: string) {
    await saveQueue.run(() => call("share_annotation", { id, remote }));
    await remotes.refresh();
  }
</script>

{#if view && info}
  {const { state, refusal, editable, keptLocal, missing, withheldFrom } = $derived(info)}
  <div
    class={[
      "small",
      { caution: state === "refused" || state === "conflict" || state === "partial" },
    ]}
  >
    <div class="line">
      <SyncStateIcon {state} />
      <span class="grow">{t(editable ? `syncState.${state}` : "syncState.locked")}</span>
      {#if state === "conflict"}
        <button class="link" onclick={() => pane.actions.perform("conflicts")}>
          {t("vanished.review")}
        </button>
      {:else if state !== "refused" && !(state === "local" && !keptLocal && withheldFrom.length > 0)}
        <button class="link" onclick={() => pane.actions.perform("keepLocal")}>
          {t(keptLocal ? "syncState.share" : "syncState.keepLocal")}
        </button>
      {/if}
    </div>
    {#if missing.length > 0}
      <p>
        {t("syncState.missing", { parts: missing.map((part) => t(`missing.${part}`)).join(", ") })}
      </p>
    {/if}
    {#if withheldFrom.length > 0 && !keptLocal}
      <p class="soft">{t("syncState.withheld")}</p>
      <div class="line wrapping">
        {#each withheldFrom as remote (remote)}
          <button class="link" onclick={() => share(view.id, remote).catch(notices.fail)}>
            {t("syncState.sendTo", { remote })}
          </button>
        {/each}
      </div>
    {/if}
    {#if state === "refused"}
      <p class="selectable">{refusal}</p>
      <RefusalChoices id={view.id} />
    {/if}
  </div>
{/if}
