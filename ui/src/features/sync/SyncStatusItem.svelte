<!-- Sync's part of the status bar. It also runs the timers for automatic syncs. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { panes, usePane } from "../../state/panes.svelte";
  import { session } from "../../state/session.svelte";
  import { remotes } from "./remotes.svelte";
  import { syncAutomatically } from "./syncing";
  import SyncStateIcon from "./SyncStateIcon.svelte";

  const pane = usePane();

  const EVERY_MS = 60_000;
  const AFTER_EDIT_MS = 8_000;

  const hasRemotes = $derived(remotes.list.length > 0);
  const openCanvases = $derived(panes.all.map(({ canvas }) => canvas?.key).join());
  const waiting = $derived(remotes.status.waiting);
  const signedOut = $derived(remotes.list.find(({ name }) => remotes.signedOut.has(name)));
  const unreachable = $derived(remotes.list.find(({ name }) => remotes.unreachable.has(name)));
  const needsAttention = $derived(
    remotes.status.conflicts + remotes.status.refused > 0 ||
      remotes.list.some(({ lastSynced }) => !lastSynced),
  );

  $effect(() => {
    void openCanvases;
    untrack(() => remotes.refreshSyncInfo().catch(notices.fail));
  });
  $effect(() => {
    if (!hasRemotes || session.current.offline) return;
    const timer = setInterval(() => syncAutomatically(pane), EVERY_MS);
    return () => clearInterval(timer);
  });
  $effect(() => {
    // Each edit puts it off again, so that a note is not sent half written.
    void pane.annotations;
    if (waiting === 0 || session.current.offline) return;
    const timer = setTimeout(() => syncAutomatically(pane), AFTER_EDIT_MS);
    return () => clearTimeout(timer);
  });
</script>

{#if remotes.status.refused > 0}
  <button class="problem" onclick={() => pane.actions.perform("refusals")}>
    {t("refusals.count", { count: remotes.status.refused })}
  </button>
{/if}
{#if unreachable}<span>{t("sync.unreachable", { remote: unreachable.name })}</span>{/if}
{#if hasRemotes}<button
    class="line link"
    title={t("action.sync")}
    onclick={() => pane.actions.perform("sync")}
  >
    <span class="line" aria-hidden="true">
      <SyncStateIcon
        state={signedOut ? "local" : waiting > 0 || needsAttention ? "waiting" : "synced"}
      />
    </span>
    {#if signedOut}{t("signIn.title", { remote: signedOut.name })}
    {:else if waiting > 0}{t("sync.waiting", { count: waiting })}
    {:else}{t(needsAttention ? "action.sync" : "syncState.synced")}{/if}
  </button>{/if}

<style>
  button {
    gap: 5px;
  }
</style>
