// The text of a pane's page: its lines, the one being worked on, and the words that are selected.
import type { LineView, PageTextView, WordRange } from "../../kit/api/bindings";
import { asFailure, call, unlessNotFound } from "../../kit/api/call";
import { stageOf } from "../../stage/stage.svelte";
import { layout } from "../../state/layout.svelte";
import type { Pane } from "../../state/pane.svelte";
import { panes } from "../../state/panes.svelte";
import { definePaneState } from "../../state/paneState";
import { saveQueue } from "../../state/saveQueue";
import { CurrentLine, keyOfLine, type NewLine } from "./currentLine.svelte";
import { DraftWords } from "./draftWords";
import { lineAt, quoteOf } from "./words";

/** A narrower pane has no room for both the picture and its text. In screen pixels. */
const ROOM_FOR_BOTH = 640;

export class PageText {
  /** Null until it has arrived. */
  view = $state.raw<PageTextView | null>(null);
  current = $state.raw<CurrentLine | null>(null);
  /** The editor under the page is open. It stays so from page to page. */
  isCorrecting = $state(false);
  /** The editor's field, while it is on screen. */
  field: HTMLTextAreaElement | undefined;
  /** The line under the pointer in the panel. */
  pointedInPanel = $state<number | null>(null);
  /** The picture is being panned or zoomed. */
  isMoving = $state(false);
  /** Why the text in the page's PDF or on its server could not be had. */
  fetchFailure = $state<string | null>(null);

  /** The key of the open canvas, if that can have text. */
  canvas = $derived.by(() => {
    const { canvas, kind } = this.#pane;
    return kind?.isPage && canvas?.width && canvas.height ? canvas.key : undefined;
  });
  lines = $derived(this.view?.lines ?? []);
  isPanelOpen = $derived(layout.panels[this.#openFlag] && this.canvas !== undefined);
  pointedOnPage = $derived.by(() => {
    const { pointer } = stageOf(this.#pane);
    return this.isPanelOpen && pointer && !this.isMoving ? lineAt(this.lines, pointer) : undefined;
  });

  #pane: Pane;
  #indices = $derived(new Map(this.lines.map(({ number }, index) => [number, index])));
  #hasFoldedLibrary = false;
  #opened: number | undefined;
  #loading: Promise<void> = Promise.resolve();

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  get #openFlag() {
    return this.#pane === panes.all[1] ? "secondTextOpen" : "textOpen";
  }

  /** In a small window the panel takes the library's room, and gives it back. */
  showPanel(isOpen: boolean) {
    const { panels } = layout;
    if (isOpen === panels[this.#openFlag]) return;
    panels[this.#openFlag] = isOpen;
    if (isOpen) {
      const room = this.#pane.element?.clientWidth ?? Infinity;
      this.#hasFoldedLibrary = panels.libraryOpen && room < ROOM_FOR_BOTH;
    }
    if (this.#hasFoldedLibrary) panels.libraryOpen = !isOpen;
  }

  /** The place in the reading order; -1 if the page has no such line. */
  indexOf(number: number | null | undefined): number {
    return this.#indices.get(number ?? -1) ?? -1;
  }

  line(number: number | null): LineView | undefined {
    return this.lines[this.indexOf(number)];
  }

  /** With what has been typed into it and is not stored yet. */
  textOf({ number, text }: LineView): string {
    if (number === this.current?.number) return this.current.text;
    return saveQueue.draft(keyOfLine(this.canvas ?? -1, number))?.text ?? text;
  }

  get words(): DraftWords | null {
    const { draftSelector } = this.#pane;
    return draftSelector instanceof DraftWords ? draftSelector : null;
  }

  selectWords(ranges: WordRange[], quote = quoteOf(this.lines, ranges)) {
    if (ranges.length > 0) this.#pane.draftSelector = new DraftWords(ranges, quote);
    else if (this.words) this.#pane.draftSelector = null;
  }

  /** Makes a line, or a new one, the current one. */
  goTo(line: number | NewLine | null) {
    if (line !== null && line === this.current?.number) return;
    if (this.current && !this.current.isSaved) void saveQueue.flush();
    const { canvas } = this;
    this.current =
      line === null || canvas === undefined ? null : new CurrentLine(this, canvas, line);
  }

  /** Follows the pane to its canvas. Resolves when that canvas's text is here. */
  open(): Promise<void> {
    if (this.canvas === this.#opened) return this.#loading;
    this.#opened = this.canvas;
    this.view = this.current = this.pointedInPanel = this.fetchFailure = null;
    this.selectWords([]);
    return (this.#loading = this.refresh());
  }

  refresh(): Promise<void> {
    const { canvas } = this;
    return saveQueue.inOrder(async () => {
      if (canvas === undefined || canvas !== this.canvas) return;
      // A page that is unread can turn out to have no text, which makes no new version.
      if (this.view && !this.view.isUnread) {
        const version = await unlessNotFound(call("text_version", { canvas }));
        if (version === this.view?.version) return;
      }
      const text = await unlessNotFound(call("page_text", { canvas }));
      if (text) this.accept(canvas, text);
    });
  }

  accept(canvas: number, text: PageTextView) {
    if (canvas !== this.#opened) return;
    const [isFirst, index] = [this.view === null, this.indexOf(this.current?.number)];
    this.view = text;
    const { current, words } = this;
    if (words && words.quote !== quoteOf(text.lines, words.ranges)) this.selectWords([]);
    if (index >= 0 && current?.isSaved && !current.view)
      this.goTo((text.lines[index] ?? text.lines.at(-1))?.number ?? null);
    else if (isFirst && this.isCorrecting && !current) this.goTo(text.lines[0]?.number ?? null);
  }

  /** Gets the text that waits in a PDF or on a server. Nobody asked, so only the panel tells of a failure. */
  async fetchUnread() {
    const key = this.canvas;
    if (key === undefined) return;
    const args = { job: crypto.randomUUID(), extent: { kind: "canvas", key } } as const;
    const failure = await call("read_unread_text", args).then(
      (problems) => problems[0]?.cause ?? null,
      (error) => asFailure(error).message,
    );
    if (key !== this.canvas) return;
    this.fetchFailure = failure;
    await this.refresh();
  }
}

export const pageTextOf = definePaneState((pane) => new PageText(pane));
