// Starting, keeping up with the project, switching to another, and closing.
import { getCurrentWindow } from "@tauri-apps/api/window";
import { history } from "../annotations/history.svelte";
import { page } from "../annotations/page.svelte";
import { saveQueue } from "../annotations/saveQueue";
import type { Events, Session } from "../api/bindings";
import { asFailure, call, on } from "../api/call";
import { conflicts } from "../exchange/conflicts.svelte";
import { jobs } from "../feedback/jobs.svelte";
import { notices } from "../feedback/notices.svelte";
import { t } from "../i18n/t";
import { addSources } from "../library/adding";
import { library } from "../library/library.svelte";
import { openCanvas, openFirstCanvas } from "../library/navigation";
import { atlas } from "../maps/atlas.svelte";
import { finder } from "../search/finder.svelte";
import { layout } from "../shell/layout.svelte";
import { viewpoints } from "../stage/viewpoints";
import { remotes } from "../sync/remotes.svelte";
import { tagColours } from "../tags/colours.svelte";
import ConfirmDialog from "../widgets/ConfirmDialog.svelte";
import { openDialog } from "../widgets/openDialog";
import { failedToOpen } from "./safekeeping";
import { session } from "./session.svelte";

async function enter(opened: Session) {
  page.close();
  library.reset();
  notices.list = [];
  remotes.signedOut.clear();
  atlas.sheetLooks.clear();
  finder.reset();
  session.current = opened;
  void getCurrentWindow().setTitle(t("window.title", { project: opened.name }));
  const [last] = await Promise.all([
    viewpoints.restore(),
    layout.restore(),
    library.refresh(),
    history.refresh(),
    conflicts.refresh(),
    remotes.refresh(),
    atlas.refresh(),
    tagColours.refresh(),
  ]);
  // The page last seen may have been removed since.
  if (last !== null) await openCanvas(last).catch(() => {});
  await openFirstCanvas();
  if (opened.failure) await failedToOpen(opened.unopened ?? opened.project, opened.failure);
  if (opened.shared) notices.tell(t("project.shared"));
  if (opened.arguments.length > 0) addSources(opened.arguments).catch(notices.fail);
}

async function catchUp({ revision, library: libraryChanged }: Events["changed"]) {
  const [onThisPage] = await Promise.all([
    page.catchUp(revision),
    history.refresh(),
    conflicts.refresh(),
    tagColours.refresh(),
    remotes.list.length > 0 || libraryChanged ? remotes.refresh() : null,
  ]);
  if (onThisPage && !libraryChanged) return;
  session.changesElsewhere += 1;
  await Promise.all([library.refresh(), atlas.refresh()]);
  await page.refreshCanvas();
  if (!library.source(page.canvas?.source)) page.close();
  if (!page.canvas) await openFirstCanvas();
}

/** Writes all that is still in the window. False if some of it could not be written. */
async function putAway(): Promise<boolean> {
  const [saved] = await Promise.all([
    saveQueue.flushForClosing(),
    viewpoints.flush(),
    layout.flush(),
  ]);
  return saved;
}

export async function switchTo(open: () => Promise<Session>) {
  if (jobs.running.length > 0) throw new Error(t("project.busy"));
  if (!(await putAway())) throw new Error(t("project.unsaved"));
  await enter(await open());
}

export function switchProject(path: string, create: boolean) {
  return switchTo(() =>
    call("open_project", { path, create }).catch(async (error) => {
      await failedToOpen(path, error);
      throw error;
    }),
  );
}

export async function start() {
  const appWindow = getCurrentWindow();
  await appWindow.onCloseRequested(async (event) => {
    if (await putAway()) return;
    event.preventDefault();
    void openDialog(ConfirmDialog, {
      title: t("closing.title"),
      message: t("closing.message", {
        cause: asFailure(saveQueue.failures[0]?.error ?? "").message,
      }),
      label: t("closing.anyway"),
      run: () => appWindow.destroy(),
    });
  });
  await on("progress", (progress) => jobs.advance(progress));
  await on("changed", (change) => catchUp(change).catch(notices.fail));
  await enter(await call("session", {}));
}
