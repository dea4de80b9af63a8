// The actions that arrange and cite what is selected in the library.
import LayoutGrid from "@lucide/svelte/icons/layout-grid";
import { type Actions, needing } from "../../kit/actions/action";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { copyText } from "../../kit/notices/copyText";
import { handlerOf } from "../../state/extensions";
import { chosenNodes } from "../../state/navigation";
import { overview } from "../../state/overview.svelte";
import type { Pane } from "../../state/pane.svelte";
import { TOP, tree } from "../../state/tree.svelte";
import * as arranging from "./arranging";

async function copyCitations(nodes: number[]) {
  const citations = await Promise.all(nodes.map((node) => call("cite", { node })));
  await copyText(citations.map(({ footnote }) => footnote).join("\n"), t("cite.copied"));
}

async function searchWithin(pane: Pane, node: number) {
  await handlerOf("search")(pane, `source:"${await call("source_filter", { node })}" `);
}

export function arrangingActions(pane: Pane): Actions {
  const some = () => {
    const nodes = chosenNodes(pane);
    return nodes.length > 0 && nodes;
  };
  const one = () => {
    const [node, other] = chosenNodes(pane);
    return other === undefined && node;
  };
  const entry = () => tree.entries.get(one() || TOP);
  const parentOf = (node: number) =>
    (tree.entries.get(node) ?? tree.pages.get(node))?.parent ?? TOP;
  const stepping = (way: "up" | "down" | "out" | "in") =>
    needing(some, (nodes) => arranging.step(nodes, way));
  const citable = () => entry()?.kind !== "search" && some();
  return {
    lightTable: {
      keys: ["Mod+Shift+L"],
      icon: LayoutGrid,
      enabled: () => tree.entries.size > 0,
      checked: () => overview.view === "lightTable",
      run: () => overview.toggle("lightTable", chosenNodes(pane)),
    },
    renameNode: { keys: ["F2"], ...needing(one, arranging.rename) },
    newFolder: {
      run() {
        const node = tree.cursor ?? TOP;
        return arranging.newFolder(tree.entries.has(node) || !node ? node : parentOf(node));
      },
    },
    groupPages: { keys: ["Mod+U"], ...needing(() => !entry() && some(), arranging.groupPages) },
    splitDocument: needing(() => {
      const node = !entry() && one();
      return node && tree.entries.get(parentOf(node))?.kind === "document" && node;
    }, arranging.splitDocument),
    ungroup: needing(
      () => entry()?.source === null && entry()?.kind !== "search" && one(),
      arranging.ungroup,
    ),
    moveTo: needing(some, arranging.moveTo),
    moveUp: stepping("up"),
    moveDown: stepping("down"),
    moveOut: stepping("out"),
    moveIn: stepping("in"),
    checkFolder: needing(() => {
      const node = one();
      const around = node ? tree.lineage(entry() ? node : parentOf(node)) : [];
      return around.findLast(({ sourceKind }) => sourceKind === "folder")?.key;
    }, arranging.checkFolder),
    searchWithin: needing(
      () => entry()?.pages && one(),
      (node) => searchWithin(pane, node),
    ),
    copyCitation: { keys: ["Mod+Shift+C"], ...needing(citable, copyCitations) },
    removeSource: needing(some, arranging.remove),
  };
}
