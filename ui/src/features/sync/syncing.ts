// Runs previews and syncs, by request or by timer, and says how they went.
import type { Counts, Remote, SyncOptions, SyncOutcome } from "../../kit/api/bindings";
import { asFailure, call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import { report } from "../../kit/notices/report";
import ConfirmDialog from "../../kit/widgets/ConfirmDialog.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import { conflicts } from "../../state/conflicts.svelte";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import { editRemote } from "./editRemote";
import PreviewDialog from "./PreviewDialog.svelte";
import { remarksOn } from "./remarks";
import { remotes } from "./remotes.svelte";
import { signIn } from "./signingIn";

/** By the name of its remote, the sync in progress. It resolves however that sync ends. */
const running = new Map<string, Promise<unknown>>();
/** By remote and subject, what an automatic sync last said, so that it does not repeat itself. */
const lastSaid = new Map<string, string>();

const total = ({ created, edited, deleted }: Counts) => created + edited + deleted;

/** A remote is synced by one run at a time, so this waits for any that is in progress. */
function runSync({ name }: Remote, options: Partial<SyncOptions>): Promise<SyncOutcome> {
  const sync = Promise.resolve(running.get(name)).then(() => syncNow(name, options));
  const ended: Promise<unknown> = Promise.allSettled([sync]).then(
    () => running.get(name) === ended && running.delete(name),
  );
  running.set(name, ended);
  return sync;
}

async function syncNow(name: string, options: Partial<SyncOptions>): Promise<SyncOutcome> {
  try {
    await saveQueue.flush();
    const label = t(options.dryRun ? "sync.previewing" : "sync.job", { remote: name });
    const outcome = await jobs.run(label, (job) =>
      call("sync", { job, name, options: { dryRun: false, acceptDeletions: false, ...options } }),
    );
    remotes.signedOut.delete(name);
    remotes.unreachable.delete(name);
    return outcome;
  } catch (error) {
    const { code } = asFailure(error);
    if (code === "signedOut") remotes.signedOut.add(name);
    if (code === "network") remotes.unreachable.add(name);
    throw error;
  } finally {
    await Promise.all([remotes.refresh(), conflicts.refresh()]);
  }
}

/** Runs `work`; if the sign-in has lapsed, offers to renew it and then runs `work` again. */
async function withSignIn(remote: Remote, work: () => Promise<void>) {
  try {
    await work();
  } catch (error) {
    if (asFailure(error).code !== "signedOut") throw error;
    const renew = async () => (await signIn(remote)) && withSignIn(remote, work);
    await openDialog(ConfirmDialog, {
      title: t("signIn.title", { remote: remote.name }),
      message: t("signIn.needed"),
      label: t("signIn.submit"),
      run: () => void renew().catch(notices.fail),
    });
  }
}

function askAboutVanished(pane: Pane, remote: Remote, count: number) {
  return openDialog(ConfirmDialog, {
    title: t("vanished.title", { count, remote: remote.name }),
    message: t("vanished.message", { count }),
    label: t("vanished.accept", { count }),
    run: () => void syncWith(pane, remote, { acceptDeletions: true }).catch(notices.fail),
  });
}

function warnOfHidden(pane: Pane, remote: Remote, count: number) {
  const signInAndSync = async () => (await signIn(remote)) && syncWith(pane, remote);
  const run = () => signInAndSync().catch(notices.fail);
  notices.failWith(t("sync.hidden", { count, remote: remote.name }), {
    label: t("signIn.open"),
    run,
  });
}

function syncWith(pane: Pane, remote: Remote, options: Partial<SyncOptions> = {}): Promise<void> {
  return withSignIn(remote, async () => {
    const outcome = await runSync(remote, options);
    const [sent, received] = [total(outcome.sent), total(outcome.received)];
    const idle = outcome.conflicts + outcome.refused === 0 ? "sync.nothingToDo" : "sync.undecided";
    const summary = t(sent + received > 0 ? "sync.done" : idle, {
      remote: remote.name,
      sent,
      received,
    });
    const remarks = remarksOn(outcome).map((cause) => ({ place: remote.name, cause }));
    if (outcome.problems.length > 0 || outcome.conflicts + outcome.refused === 0) {
      report(summary, outcome.problems, remarks);
    } else if (outcome.conflicts > 0) {
      const label = t("conflicts.count", { count: outcome.conflicts });
      notices.tell(summary, { label, run: () => pane.actions.perform("conflicts") });
    } else {
      const label = t("refusals.count", { count: outcome.refused });
      notices.tell(summary, { label, run: () => pane.actions.perform("refusals") });
    }
    if (outcome.hidden > 0) warnOfHidden(pane, remote, outcome.hidden);
    if (outcome.vanished > 0) await askAboutVanished(pane, remote, outcome.vanished);
  });
}

function preview(pane: Pane, remote: Remote) {
  return withSignIn(remote, async () => {
    const plan = await runSync(remote, { dryRun: true });
    const proceed = () => void syncWith(pane, remote).catch(notices.fail);
    const changeSettings = () => void editRemote(remote).catch(notices.fail);
    const sharing = await call("remote_sharing", { name: remote.name });
    await openDialog(PreviewDialog, { remote, sharing, plan, proceed, changeSettings });
  });
}

export async function previewAll(pane: Pane) {
  for (const remote of remotes.list) await preview(pane, remote).catch(notices.fail);
}

/** A first sync is always previewed, since what it publishes cannot be taken back. */
export async function syncAll(pane: Pane) {
  // A first sync that is still running is about to set `lastSynced`.
  await Promise.all(running.values());
  for (const remote of remotes.list) {
    await (remote.lastSynced ? syncWith(pane, remote) : preview(pane, remote)).catch(notices.fail);
  }
}

/** Says what an automatic sync needs the person for, unless it said the same last time. */
function reportAutomatic(pane: Pane, remote: Remote, { vanished, hidden, problems }: SyncOutcome) {
  function isNews(subject: string, value: unknown): boolean {
    const [key, now] = [`${remote.url} ${subject}`, JSON.stringify(value)];
    const before = lastSaid.get(key);
    lastSaid.set(key, now);
    return now !== before;
  }
  const label = t("vanished.review");
  if (isNews("vanished", vanished) && vanished > 0) {
    const run = () => askAboutVanished(pane, remote, vanished);
    notices.failWith(t("vanished.title", { count: vanished, remote: remote.name }), { label, run });
  }
  if (isNews("hidden", hidden) && hidden > 0) warnOfHidden(pane, remote, hidden);
  if (isNews("problems", problems) && problems.length > 0) {
    const title = t("sync.problems", { remote: remote.name });
    notices.failWith(title, { label, run: () => report(title, problems) });
  }
}

/** Never opens a dialog. A server out of reach, or a lapsed sign-in, shows in the status bar only. */
export async function syncAutomatically(pane: Pane) {
  for (const remote of remotes.list) {
    if (!remote.automatic || !remote.lastSynced || remotes.signedOut.has(remote.name)) continue;
    if (running.has(remote.name)) continue;
    try {
      reportAutomatic(pane, remote, await runSync(remote, {}));
    } catch (error) {
      if (!["network", "signedOut"].includes(asFailure(error).code)) notices.fail(error);
    }
  }
}
