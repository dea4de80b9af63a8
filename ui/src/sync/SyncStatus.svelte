<!-- Sync's corner of the status bar. While it is there, it also keeps time for automatic syncs. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { perform } from "../actions/perform";
  import { page } from "../annotations/page.svelte";
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";
  import { session } from "../project/session.svelte";
  import { remotes } from "./remotes.svelte";
  import StateIcon from "./StateIcon.svelte";
  import { syncAutomatically } from "./syncing";

  const EVERY_MS = 60_000;
  const AFTER_EDIT_MS = 8_000;

  const canvas = $derived(page.canvas?.key);
  const waiting = $derived(remotes.status.waiting);
  const signedOut = $derived(remotes.list.find(({ name }) => remotes.signedOut.has(name)));
  const unsettled = $derived(
    remotes.status.conflicts + remotes.status.refused > 0 ||
      remotes.list.some(({ lastSynced }) => !lastSynced),
  );

  $effect(() => {
    void canvas;
    untrack(() => remotes.refreshStandings().catch(notices.fail));
  });
  $effect(() => {
    if (session.current.offline) return;
    const timer = setInterval(syncAutomatically, EVERY_MS);
    return () => clearInterval(timer);
  });
  $effect(() => {
    // Each edit puts it off again, so that a note is not sent half written.
    void page.annotations;
    if (waiting === 0 || session.current.offline) return;
    const timer = setTimeout(syncAutomatically, AFTER_EDIT_MS);
    return () => clearTimeout(timer);
  });
</script>

{#if remotes.status.refused > 0}
  <button class="problem" onclick={() => perform("refusals")}>
    {t("refusals.count", { count: remotes.status.refused })}
  </button>
{/if}
<button class="line link" title={t("action.sync")} onclick={() => perform("sync")}>
  <span class="line" aria-hidden="true">
    <StateIcon state={signedOut ? "local" : waiting > 0 || unsettled ? "waiting" : "synced"} />
  </span>
  {#if signedOut}{t("signIn.title", { remote: signedOut.name })}
  {:else if waiting > 0}{t("sync.waiting", { count: waiting })}
  {:else}{t(unsettled ? "action.sync" : "standing.synced")}{/if}
</button>

<style>
  button {
    gap: 5px;
  }
</style>
