// Renames, moves, groups and removes what is selected in the library.
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import { report } from "../../kit/notices/report";
import ConfirmDialog from "../../kit/widgets/ConfirmDialog.svelte";
import NameDialog from "../../kit/widgets/NameDialog.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import { library } from "../../state/library.svelte";
import { saveQueue } from "../../state/saveQueue";
import { TOP, tree } from "../../state/tree.svelte";
import FolderPicker from "./FolderPicker.svelte";

export type Side = "before" | "after" | "into";

async function arrange<Result>(command: () => Promise<Result>): Promise<Result> {
  const result = await saveQueue.run(command);
  await library.refresh();
  return result;
}

async function parentOf(node: number): Promise<number> {
  const entry = tree.entries.get(node) ?? (await call("page_entries", { keys: [node] }))[0];
  return entry?.parent ?? TOP;
}

async function childrenOf(parent: number): Promise<number[]> {
  return (await call("library_tree", { unfolded: [parent], filter: "" })).children[parent] ?? [];
}

/** Shows a node with its children, and selects it. */
async function reveal(node: number) {
  await tree.unfold(tree.lineage(node).map(({ key }) => key));
  tree.select([node]);
}

export async function moveBeside(nodes: number[], target: number, side: Side) {
  tree.select(nodes);
  const parent = side === "into" ? target : await parentOf(target);
  const others = side === "after" ? await childrenOf(parent) : [];
  const next = others.slice(others.indexOf(target) + 1).find((key) => !nodes.includes(key));
  const before = side === "before" ? target : next;
  await arrange(() => call("move_nodes", { nodes, parent, before }));
  await tree.unfold(tree.lineage(parent).map(({ key }) => key));
}

let stepping: Promise<unknown> = Promise.resolve();

/** One place up or down, out of their folder, or into the folder before them. */
export function step(nodes: number[], way: "up" | "down" | "out" | "in"): Promise<void> {
  async function take() {
    const parent = await parentOf(nodes[0] ?? TOP);
    const all = await childrenOf(parent);
    const first = all.findIndex((key) => nodes.includes(key));
    const before = all.slice(0, Math.max(0, first));
    const moves: Record<typeof way, [number | undefined, Side]> = {
      up: [before.at(-1), "before"],
      down: [all[all.findLastIndex((key) => nodes.includes(key)) + 1], "after"],
      out: [parent === TOP ? undefined : parent, "after"],
      in: [before.findLast((key) => tree.entries.has(key)), "into"],
    };
    const [target, side] = moves[way];
    if (target !== undefined) await moveBeside(nodes, target, side);
  }
  // A key that is held down moves them on from where the last press left them.
  const taken = stepping.then(take, take);
  stepping = taken;
  return taken;
}

export function moveTo(nodes: number[]) {
  const pick = (folder: number) => void moveBeside(nodes, folder, "into").catch(notices.fail);
  return openDialog(FolderPicker, { nodes, pick });
}

export function rename(node: number) {
  return openDialog(NameDialog, {
    title: t("arrange.renameTitle"),
    label: t("arrange.rename"),
    name: tree.nameOf(node),
    hint: tree.entries.get(node)?.source === null ? undefined : t("arrange.renameHint"),
    run: (name: string) => arrange(() => call("rename_node", { node, name })),
  });
}

function makeNamed(title: string, name: string, make: (name: string) => Promise<number>) {
  const run = async (typed: string) => reveal(await arrange(() => make(typed)));
  return openDialog(NameDialog, { title, label: t("arrange.make"), name, run });
}

export const newFolder = (parent: number) =>
  makeNamed(t("arrange.folderTitle"), "", (name) => call("new_folder", { name, parent }));

const stemOf = (node: number) => tree.nameOf(node).replace(/\.\w{2,4}$/, "");

export const groupPages = (nodes: number[]) =>
  makeNamed(t("arrange.groupTitle"), stemOf(nodes[0] ?? TOP), (name) =>
    call("group_pages", { nodes, name }),
  );

export const splitDocument = (page: number) =>
  makeNamed(t("arrange.splitTitle"), stemOf(page), (name) =>
    call("split_document", { page, name }),
  );

export async function ungroup(node: number) {
  await arrange(() => call("ungroup", { node }));
  tree.select([]);
}

export function remove(nodes: number[]) {
  const [only] = nodes;
  async function run() {
    await arrange(() => call("remove_nodes", { nodes }));
    tree.select([]);
  }
  if (nodes.every((key) => tree.entries.get(key)?.kind === "search")) return run();
  return openDialog(ConfirmDialog, {
    title:
      only !== undefined && nodes.length === 1
        ? t("removal.title", { source: tree.nameOf(only) })
        : t("arrange.removeMany", { count: nodes.length }),
    message: t(nodes.length === 1 ? "removal.message" : "arrange.removeManyMessage"),
    label: t("removal.confirm"),
    run,
  });
}

/** Selects the scans that it finds, so that they can be described or grouped at once. */
export async function checkFolder(node: number) {
  const known = new Set(await call("pages_in", { nodes: [node] }));
  const work = (job: string) => call("check_folder", { job, node });
  const { added, problems, remarks } = await jobs.run(t("adding.job"), work);
  await library.refresh();
  const found = (await call("pages_in", { nodes: [node] })).filter((key) => !known.has(key));
  const [first] = found;
  if (first !== undefined) {
    await tree.unfold(tree.lineage(await parentOf(first)).map(({ key }) => key));
    tree.select(found.reverse());
  }
  const folder = tree.nameOf(node);
  const outcome = added > 0 ? t("adding.added", { count: added }) : t("arrange.noNew", { folder });
  report(outcome, problems, remarks);
}

/** A collection's member is fetched when it is first unfolded. */
export async function unfold(node: number) {
  const { source, loaded = true, name = "" } = tree.entries.get(node) ?? {};
  await tree.unfold([node]);
  if (loaded || !source) return;
  try {
    const work = (job: string) => call("load_source", { job, key: source });
    const { problems, remarks } = await jobs.run(t("library.loading", { source: name }), work);
    if (problems.length + remarks.length > 0)
      report(t("library.loaded", { source: name }), problems, remarks);
    await library.refresh();
  } catch (error) {
    tree.unfolded.delete(node);
    throw error;
  }
}
