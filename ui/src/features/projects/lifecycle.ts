// Starting, keeping up with the project, switching to another, and closing.
import { getCurrentWindow } from "@tauri-apps/api/window";
import type { Changed, Session } from "../../kit/api/bindings";
import { asFailure, call, on, unlessNotFound } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import ConfirmDialog from "../../kit/widgets/ConfirmDialog.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import { viewpoints } from "../../stage/viewpoints";
import { handlerOf, registered } from "../../state/extensions";
import { layout } from "../../state/layout.svelte";
import { library } from "../../state/library.svelte";
import { openCanvas, openFirstCanvas } from "../../state/navigation";
import { pageViews } from "../../state/pageViews";
import { panes } from "../../state/panes.svelte";
import { saveQueue } from "../../state/saveQueue";
import { session } from "../../state/session.svelte";
import { shapeDisplay } from "../../state/shapeDisplay.svelte";
import { flushViewStates } from "../../state/viewState";
import { failedToOpen } from "./backups";

async function showProject(opened: Session) {
  for (const pane of panes.all) pane.close();
  panes.keepOnly(panes.first);
  pageViews.reset();
  library.reset();
  notices.clear();
  session.current = opened;
  getCurrentWindow()
    .setTitle(t("window.title", { project: opened.name }))
    .catch(notices.fail);
  const [last] = await Promise.all([
    viewpoints.restore(),
    layout.restore(),
    shapeDisplay.restore(),
    library.refresh(),
    ...registered("onProjectOpened").map((handle) => handle()),
  ]);
  const pane = panes.active;
  // The page last seen may have been removed since, and no failure of it may stop the window.
  if (last !== null) await unlessNotFound(openCanvas(pane, last)).catch(notices.fail);
  await openFirstCanvas(pane);
  for (const handle of registered("onProjectShown")) await handle();
  if (opened.failure) await failedToOpen(opened.unopened ?? opened.project, opened.failure);
  if (opened.shared) notices.tell(t("project.shared"));
  openLocations(opened.arguments).catch(notices.fail);
}

/** Brings the window up to date with a change to the project, whoever made it. */
async function catchUp(change: Changed) {
  const [inPanes] = await Promise.all([
    Promise.all(panes.all.map((pane) => pane.catchUp(change.revision))),
    ...registered("onChange").map((handle) => handle(change)),
  ]);
  if (inPanes.includes(true) && !change.library) return;
  session.changesElsewhere += 1;
  await Promise.all([
    library.refresh(),
    ...registered("onChangeElsewhere").map((handle) => handle()),
  ]);
  for (const pane of panes.all) {
    await pane.refreshCanvas();
    if (!library.source(pane.canvas?.source)) pane.close();
    if (!pane.canvas) await openFirstCanvas(pane);
  }
}

/** Writes all that is still in the window. False if some of it could not be written. */
async function saveEverything(): Promise<boolean> {
  const [saved] = await Promise.all([saveQueue.flushForClosing(), flushViewStates()]);
  return saved;
}

export async function switchTo(open: () => Promise<Session>) {
  if (jobs.running.length > 0) throw new Error(t("project.busy"));
  if (!(await saveEverything())) throw new Error(t("project.unsaved"));
  await showProject(await open());
}

export function switchProject(path: string, create: boolean) {
  return switchTo(() =>
    call("open_project", { path, create }).catch(async (error) => {
      await failedToOpen(path, error);
      throw error;
    }),
  );
}

/** For what is dropped on the window or handed over by the system: a project is opened, and anything else added. */
export async function openLocations(locations: string[]) {
  const isProject = (location: string) => location.toLowerCase().endsWith(".postil");
  const project = locations.find(isProject);
  if (project && project !== session.current.project) await switchProject(project, false);
  const others = locations.filter((location) => !isProject(location));
  if (others.length > 0) await handlerOf("addSources")(panes.active, others);
}

export async function startSession() {
  const appWindow = getCurrentWindow();
  const closing = appWindow.onCloseRequested(async (event) => {
    if (await saveEverything()) return;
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
  const shown: Promise<void> = Promise.all([
    on("progress", (progress) => jobs.advance(progress)),
    on("changed", (change) => catchUp(change).catch(notices.fail)),
    on("opened", ({ locations }) => shown.then(() => openLocations(locations)).catch(notices.fail)),
    closing,
  ]).then(async () => showProject(await call("session", {})));
  await shown;
}
