// How each page is shown: its angle, its tone and its scale. A change is on screen at once, in
// every pane that has the page, and is stored a moment later.
import { SvelteMap } from "svelte/reactivity";
import type { CanvasView, PageView } from "../kit/api/bindings";
import { call, unlessNotFound } from "../kit/api/call";
import { notices } from "../kit/notices/notices.svelte";
import { PLAIN_TONE } from "../kit/pixels/tone";
import { saveQueue } from "./saveQueue";

export const PLAIN_VIEW: PageView = {
  ...PLAIN_TONE,
  rotation: 0,
  mirrored: false,
  millimetresPerUnit: null,
};

const writeKey = (canvas: number) => `view ${canvas}`;

class PageViews {
  #known = new SvelteMap<number, PageView>();
  /** Counts the changes, so that an answer from before one cannot undo it. */
  #changes = 0;

  reset() {
    this.#known.clear();
  }

  /** Undefined until it has been loaded. */
  known(canvas: number | undefined): PageView | undefined {
    return canvas === undefined ? undefined : this.#known.get(canvas);
  }

  of(canvas: CanvasView | null): PageView {
    return this.known(canvas?.key) ?? PLAIN_VIEW;
  }

  async load(canvas: number) {
    const changes = this.#changes;
    if (saveQueue.isWaiting(writeKey(canvas))) return;
    const view = await unlessNotFound(call("page_view", { canvas }));
    const isCurrent = changes === this.#changes || !this.#known.has(canvas);
    if (view && isCurrent && JSON.stringify(view) !== JSON.stringify(this.#known.get(canvas)))
      this.#known.set(canvas, view);
  }

  change(canvas: number, change: Partial<PageView>) {
    const before = this.#known.get(canvas);
    // A key can be quicker than the page's first answer.
    if (!before)
      return void this.load(canvas).then(
        () => this.#known.has(canvas) && this.change(canvas, change),
        notices.fail,
      );
    const view = { ...before, ...change };
    this.#changes += 1;
    this.#known.set(canvas, view);
    const run = async () =>
      void (await unlessNotFound(call("set_page_view", { canvases: [canvas], view })));
    saveQueue.saveSoon(writeKey(canvas), { run });
  }

  /** Each page keeps its own scale. */
  async copy(from: CanvasView, onto: number[]) {
    const view = this.of(from);
    await saveQueue.run(() => call("set_page_view", { canvases: onto, view }));
    await Promise.all(onto.filter((key) => this.#known.has(key)).map((key) => this.load(key)));
  }
}

export const pageViews = new PageViews();
