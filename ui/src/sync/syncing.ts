import { saveQueue } from "../annotations/saveQueue";
import type { Counts, Remote, SyncOptions, SyncReport } from "../api/bindings";
import { asFailure, call } from "../api/call";
import { conflicts } from "../exchange/conflicts.svelte";
import ConflictsDialog from "../exchange/ConflictsDialog.svelte";
import { jobs } from "../feedback/jobs.svelte";
import { notices } from "../feedback/notices.svelte";
import { report } from "../feedback/report";
import { t } from "../i18n/t";
import ConfirmDialog from "../widgets/ConfirmDialog.svelte";
import { openDialog } from "../widgets/openDialog";
import PreviewDialog from "./PreviewDialog.svelte";
import RefusalsDialog from "./RefusalsDialog.svelte";
import { remotes } from "./remotes.svelte";
import { signIn } from "./signingIn";

const running = new Set<string>();
/** How many had vanished when the person was last asked, so that a timer does not ask again. */
const askedAbout = new Map<string, number>();

const total = ({ created, edited, deleted }: Counts) => created + edited + deleted;

/** Null if that remote is being synced already. */
async function exchange(
  { name }: Remote,
  options: Partial<SyncOptions>,
): Promise<SyncReport | null> {
  if (running.has(name)) return null;
  running.add(name);
  try {
    await saveQueue.flush();
    const label = t(options.dryRun ? "sync.previewing" : "sync.job", { remote: name });
    const outcome = await jobs.run(label, (job) =>
      call("sync", { job, name, options: { dryRun: false, acceptDeletions: false, ...options } }),
    );
    remotes.signedOut.delete(name);
    return outcome;
  } catch (error) {
    if (asFailure(error).code === "signedOut") remotes.signedOut.add(name);
    throw error;
  } finally {
    running.delete(name);
    await Promise.all([remotes.refresh(), conflicts.refresh()]);
  }
}

/** Runs `work`; if the sign-in has lapsed, offers to renew it and then runs `work` again. */
async function signedIn(remote: Remote, work: () => Promise<void>) {
  try {
    await work();
  } catch (error) {
    if (asFailure(error).code !== "signedOut") throw error;
    const renew = async () => (await signIn(remote)) && signedIn(remote, work);
    await openDialog(ConfirmDialog, {
      title: t("signIn.title", { remote: remote.name }),
      message: t("signIn.needed"),
      label: t("signIn.submit"),
      run: () => void renew().catch(notices.fail),
    });
  }
}

function askAboutVanished(remote: Remote, count: number) {
  return openDialog(ConfirmDialog, {
    title: t("vanished.title", { count, remote: remote.name }),
    message: t("vanished.message"),
    label: t("vanished.accept"),
    run: () => void syncWith(remote, { acceptDeletions: true }).catch(notices.fail),
  });
}

function syncWith(remote: Remote, options: Partial<SyncOptions> = {}) {
  return signedIn(remote, async () => {
    const outcome = await exchange(remote, options);
    if (!outcome) return;
    const [sent, received] = [total(outcome.sent), total(outcome.received)];
    const idle = outcome.conflicts + outcome.refused === 0 ? "sync.level" : "sync.undecided";
    const summary = t(sent + received > 0 ? "sync.done" : idle, {
      remote: remote.name,
      sent,
      received,
    });
    const unlinked = { place: remote.name, cause: t("sync.unlinked", { count: outcome.unlinked }) };
    if (outcome.problems.length > 0 || outcome.conflicts + outcome.refused === 0) {
      report(summary, outcome.problems, outcome.unlinked > 0 ? [unlinked] : []);
    } else if (outcome.conflicts > 0) {
      const label = t("conflicts.count", { count: outcome.conflicts });
      notices.tell(summary, { label, run: () => openDialog(ConflictsDialog, {}) });
    } else {
      const label = t("refusals.count", { count: outcome.refused });
      notices.tell(summary, { label, run: () => openDialog(RefusalsDialog, {}) });
    }
    if (outcome.vanished > 0) await askAboutVanished(remote, outcome.vanished);
  });
}

function preview(remote: Remote) {
  return signedIn(remote, async () => {
    const plan = await exchange(remote, { dryRun: true });
    const proceed = () => void syncWith(remote).catch(notices.fail);
    if (plan) await openDialog(PreviewDialog, { remote, plan, proceed });
  });
}

export async function previewAll() {
  for (const remote of remotes.list) await preview(remote).catch(notices.fail);
}

/** A first sync is always previewed, since what it publishes cannot be taken back. */
export async function syncAll() {
  for (const remote of remotes.list) {
    await (remote.lastSynced ? syncWith(remote) : preview(remote)).catch(notices.fail);
  }
}

/** Never opens a dialog, and says nothing when a server is merely out of reach. */
export async function syncAutomatically() {
  for (const remote of remotes.list) {
    if (!remote.automatic || !remote.lastSynced || remotes.signedOut.has(remote.name)) continue;
    try {
      const count = (await exchange(remote, {}))?.vanished ?? 0;
      if (count === 0 || askedAbout.get(remote.name) === count) continue;
      askedAbout.set(remote.name, count);
      const remedy = { label: t("vanished.review"), run: () => askAboutVanished(remote, count) };
      notices.tell(t("vanished.title", { count, remote: remote.name }), remedy);
    } catch (error) {
      if (!["network", "signedOut"].includes(asFailure(error).code)) notices.fail(error);
    }
  }
}
