// Drags rows of the tree and pages of the light table. It follows the pointer itself, since the
// window's own drag and drop is taken by files from outside.
import { notices } from "../../kit/notices/notices.svelte";
import { tree } from "../../state/tree.svelte";
import { type Side, moveBeside } from "./arranging";

const LEAST_MOVE = 6;
const EDGE = 28;
const SCROLL_STEP = 12;

class Dragging {
  target = $state.raw<{ node: number; side: Side } | null>(null);
  /** The click that ends a drag selects nothing. */
  hasJustEnded = false;

  sideOf(node: number): Side | undefined {
    return this.target?.node === node ? this.target.side : undefined;
  }

  #aim({ clientX, clientY }: PointerEvent, nodes: number[]) {
    const row = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>("[data-node]");
    const node = Number(row?.dataset.node);
    if (!row || nodes.includes(node)) return void (this.target = null);
    const { left, top, width, height } = row.getBoundingClientRect();
    const share = row.role === "option" ? (clientX - left) / width : (clientY - top) / height;
    const kind = tree.entries.get(node)?.kind;
    const canHold =
      kind === "folder" || (kind === "document" && !nodes.some((key) => tree.entries.has(key)));
    const isInto = canHold && share > 0.25 && (share < 0.75 || row.ariaExpanded === "true");
    this.target = { node, side: isInto ? "into" : share < 0.5 ? "before" : "after" };
  }

  /** For a press on a row. Nothing happens until the pointer has moved. */
  begin(press: PointerEvent, node: number) {
    if (press.button !== 0) return;
    const nodes = tree.selected.has(node) ? [...tree.selected] : [node];
    const listening = new AbortController();
    let last: PointerEvent | null = null;

    const scroll = () => {
      if (!last || listening.signal.aborted) return;
      const list = document.elementFromPoint(last.clientX, last.clientY)?.closest(".list");
      const { top = 0, bottom = 0 } = list?.getBoundingClientRect() ?? {};
      const step = Number(last.clientY > bottom - EDGE) - Number(last.clientY < top + EDGE);
      if (list && step !== 0) {
        list.scrollTop += step * SCROLL_STEP;
        this.#aim(last, nodes);
      }
      requestAnimationFrame(scroll);
    };
    const follow = (event: PointerEvent) => {
      if (!last && Math.hypot(event.x - press.x, event.y - press.y) < LEAST_MOVE) return;
      if (!last) requestAnimationFrame(scroll);
      last = event;
      document.body.style.cursor = "grabbing";
      this.#aim(event, nodes);
    };
    const end = (isDropped: boolean) => {
      const { target } = this;
      listening.abort();
      this.target = null;
      document.body.style.cursor = "";
      this.hasJustEnded = last !== null;
      setTimeout(() => (this.hasJustEnded = false));
      if (isDropped && target) moveBeside(nodes, target.node, target.side).catch(notices.fail);
    };
    const { signal } = listening;
    addEventListener("pointermove", follow, { signal });
    addEventListener("pointerup", () => end(true), { signal });
    addEventListener("pointercancel", () => end(false), { signal });
    addEventListener("keydown", ({ key }) => key === "Escape" && end(false), {
      signal,
      capture: true,
    });
  }
}

export const dragging = new Dragging();
