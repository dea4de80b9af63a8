// The line being worked on, and the saving of what is typed in it.
import type { Keep, LineView, PageTextView, Point, TextEdit } from "../../kit/api/bindings";
import { asFailure, call } from "../../kit/api/call";
import { type Draft, saveQueue } from "../../state/saveQueue";
import { TextConflict } from "../../state/textConflict";

/** Longer than a note's, since each save is answered with the whole page's text. */
const TYPING_PAUSE_MS = 1000;

export interface LineOwner {
  readonly canvas: number | undefined;
  line(number: number | null): LineView | undefined;
  accept(canvas: number, text: PageTextView): void;
}

/** A line that is not stored yet. Without an outline it has no place on the page. */
export interface NewLine {
  outline: Point[];
  after: number | null;
}

export const keyOfLine = (canvas: number, line: number) => `line ${canvas} ${line}`;

/** A new one takes typing before the backend has it, and its writes outlive a page turn. */
export class CurrentLine {
  readonly canvas: number;
  /** Null until it is stored. */
  number = $state<number | null>(null);
  #owner: LineOwner;
  #new: NewLine = { outline: [], after: null };
  /** All the typing from coming to the line until Enter or leaving it is one step to undo. */
  #gesture = crypto.randomUUID();
  #temporaryKey = crypto.randomUUID();
  /** The backend tidies spaces. The field keeps them, or a save would eat the one just typed. */
  #lastSaved = $state.raw<{ typed: string; stored: string } | null>(null);

  constructor(owner: LineOwner, canvas: number, line: number | NewLine) {
    this.#owner = owner;
    this.canvas = canvas;
    if (typeof line === "number") this.number = line;
    else {
      this.#new = line;
      this.#save("", 0);
    }
  }

  get view(): LineView | undefined {
    return this.#owner.canvas === this.canvas ? this.#owner.line(this.number) : undefined;
  }

  get outline(): Point[] {
    return this.view?.outline ?? this.#new.outline;
  }

  get #key(): string {
    if (this.number === null || saveQueue.isWaiting(this.#temporaryKey)) return this.#temporaryKey;
    return keyOfLine(this.canvas, this.number);
  }

  get isSaved(): boolean {
    return !saveQueue.isWaiting(this.#key);
  }

  /** What its field shows. */
  get text(): string {
    const stored = this.view?.text ?? "";
    const asTyped = this.#lastSaved?.stored === stored ? this.#lastSaved.typed : stored;
    return saveQueue.draft(this.#key)?.text ?? asTyped;
  }

  type(text: string) {
    this.#save(text, TYPING_PAUSE_MS);
  }

  /** Saves what was typed. With nothing typed, it marks the line as checked. */
  confirm() {
    if (this.isSaved && this.view?.state !== "corrected") this.#save(this.text, 0);
    else void saveQueue.flush();
    this.#gesture = crypto.randomUUID();
  }

  #save(text: string, pause: number) {
    const [key, gesture] = [this.#key, this.#gesture];
    // One draft serves all the writes to a line, so that each starts from what the last stored.
    const draft = saveQueue.draft(key) ?? { text, base: this.view?.text ?? "" };
    draft.text = text;
    const write = { run: () => this.#store(key, draft, gesture), draft };
    if (pause > 0) saveQueue.saveSoon(key, write, pause);
    else saveQueue.saveNow(key, write);
  }

  async #store(key: string, draft: Draft, gesture: string) {
    const [{ canvas, number }, { text }] = [this, draft];
    const edit: TextEdit =
      number === null
        ? { kind: "add", ...this.#new, text }
        : { kind: "correct", line: number, text };
    try {
      const edited = await call("edit_text", { canvas, edit, expected: draft.base, gesture });
      this.#owner.accept(canvas, edited.text);
      this.number = edited.line;
      draft.base = edited.text.lines.find((line) => line.number === edited.line)?.text ?? text;
      this.#lastSaved = { typed: text, stored: draft.base };
    } catch (error) {
      if (asFailure(error).code !== "invalid") throw error;
      const { lines } = await call("page_text", { canvas });
      const theirs = lines.find((line) => line.number === number)?.text;
      if (theirs === undefined || theirs === draft.base) throw error;
      throw new TextConflict(theirs, (keep) => this.#resolveConflict(key, theirs, keep));
    }
  }

  #resolveConflict(key: string, theirs: string, keep: Keep) {
    const draft = saveQueue.draft(key);
    if (!draft) return;
    if (keep === "mine") {
      draft.base = theirs;
      return void saveQueue.retry([key]);
    }
    saveQueue.discard([key]);
    if (keep === "theirs") return;
    const outline = this.outline;
    new CurrentLine(this.#owner, this.canvas, { outline, after: this.number }).#save(draft.text, 0);
  }
}
