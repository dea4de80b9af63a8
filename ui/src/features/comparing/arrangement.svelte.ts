// Opens and closes the second pane, and remembers the arrangement with the project.
import { tick } from "svelte";
import { unlessNotFound } from "../../kit/api/call";
import { notices } from "../../kit/notices/notices.svelte";
import { layout } from "../../state/layout.svelte";
import { openAnnotation, openCanvas, siblingsOf } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { panes } from "../../state/panes.svelte";
import { ViewState } from "../../state/viewState";

/** A narrower stage takes the library's room for its second pane, and gives it back. */
const ROOM_FOR_TWO = 720;

interface Stored {
  /** The canvas of each pane. */
  canvases: (number | null)[];
  isLocked: boolean;
  hasFoldedLibrary: boolean;
}

class Arrangement {
  /** The two panes pan and zoom together. */
  isLocked = $state(false);
  #hasFoldedLibrary = false;
  #stored = new ViewState<Stored>("panes");
  /** Until then, what is on screen is not yet this project's arrangement. */
  #isRestored = $state(false);

  forget() {
    this.#isRestored = false;
  }

  async restore() {
    const { canvases = [], isLocked = false, hasFoldedLibrary = false } = await this.#stored.read();
    [this.isLocked, this.#hasFoldedLibrary] = [isLocked, hasFoldedLibrary];
    if (canvases.length > 1 && !panes.isSplit) {
      const opened = [panes.first, panes.add()].map((pane, index) => {
        const key = canvases[index];
        return typeof key === "number" && unlessNotFound(openCanvas(pane, key)).catch(notices.fail);
      });
      await Promise.all(opened);
      if (!panes.all[1]?.canvas) this.close();
    }
    this.#isRestored = true;
  }

  /** For an effect. */
  remember() {
    if (!this.#isRestored) return;
    const canvases = panes.isSplit ? panes.all.map(({ canvas }) => canvas?.key ?? null) : [];
    this.#stored.write({
      canvases,
      isLocked: this.isLocked,
      hasFoldedLibrary: this.#hasFoldedLibrary,
    });
  }

  /** The other pane, which is made if there is none. */
  beside(pane: Pane): Pane {
    const other = panes.otherThan(pane);
    if (other) return other;
    const { panels } = layout;
    const room = pane.element?.clientWidth ?? Infinity;
    this.#hasFoldedLibrary = panels.libraryOpen && !panels.panesStacked && room < ROOM_FOR_TWO;
    if (this.#hasFoldedLibrary) panels.libraryOpen = false;
    return panes.add();
  }

  /** The new pane has the next page, or else the same, and is the one that the library then serves. */
  async split(pane: Pane) {
    const second = (panes.active = this.beside(pane));
    const { canvas } = pane;
    const pages = canvas ? await siblingsOf(canvas) : [];
    const next = pages[pages.findIndex(({ key }) => key === canvas?.key) + 1] ?? canvas;
    if (next) await openCanvas(second, next.key);
    await tick();
    if (second === panes.active) second.focus();
  }

  close() {
    panes.keepOnly(panes.first);
    if (this.#hasFoldedLibrary) layout.panels.libraryOpen = true;
    this.isLocked = this.#hasFoldedLibrary = false;
    panes.first.focus();
  }
}

export const arrangement = new Arrangement();

export function showBeside(pane: Pane, canvas: number, id?: string) {
  const other = arrangement.beside(pane);
  return id === undefined ? openCanvas(other, canvas) : openAnnotation(other, canvas, id);
}
