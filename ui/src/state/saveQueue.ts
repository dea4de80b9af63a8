// The queue that every write to the project goes through. Writes land in the order they were made,
// and one that fails stays here, on its own, until it succeeds or the person discards it.
import { SvelteMap, SvelteSet } from "svelte/reactivity";
import { asFailure } from "../kit/api/call";
import { t } from "../kit/messages/t";

/** Text that has been typed into a field and is not on disk yet. */
export interface Draft {
  text: string;
  /** The stored text that the typing started from. */
  base: string;
  /** Both are HTML, as in a note from another tool. */
  isHtml?: boolean;
}

export interface Write {
  run: () => Promise<void>;
  /** Shown in its field in place of the stored text, and offered for copying if the write fails. */
  draft?: Draft;
  /** Takes the change off the screen when it is discarded. */
  onDiscard?: () => void;
}

export interface FailedWrite {
  key: string;
  error: unknown;
  draft?: Draft;
}

const TYPING_PAUSE_MS = 400;

/** A locked file or an absent drive can pass by itself. Any other failure would only repeat. */
const mayPass = (error: unknown) => asFailure(error).code === "storage";

export class SaveQueue {
  /** By what is written to: a later write with the same key replaces one that has not begun. */
  #waiting = new SvelteMap<string, Write>();
  #failures = new SvelteMap<string, { write: Write; error: unknown }>();
  #commands = new SvelteSet<object>();
  /** The timer and the flushes that have yet to end. */
  #activity = new SvelteSet<"timer" | object>();
  #inLine = new SvelteSet<Promise<unknown>>();
  #last: Promise<unknown> = Promise.resolve();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #openFields = new Set<() => void>();

  get status(): "saved" | "saving" | "failed" {
    if (this.#failures.size > 0) return "failed";
    return this.#waiting.size + this.#commands.size > 0 ? "saving" : "saved";
  }

  /** Whether an attempt to write is under way or about to be, even with an earlier one failed. */
  get busy(): boolean {
    return this.#activity.size > 0;
  }

  /** Whether every read and write that has been asked for has had its answer. */
  get isAnswered(): boolean {
    return this.#inLine.size === 0;
  }

  get failures(): FailedWrite[] {
    return [...this.#failures].map(([key, { error }]) => ({ key, error, draft: this.draft(key) }));
  }

  isWaiting(key: string): boolean {
    return this.#waiting.has(key);
  }

  draft(key: string): Draft | undefined {
    return this.#waiting.get(key)?.draft;
  }

  /** Runs `work` after everything that was asked for before it, so that what it reads is current. */
  inOrder<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(work);
    // The failure goes to the caller, through `result`. The queue only needs to know that it ended.
    this.#last = result.catch(() => {}).finally(() => this.#inLine.delete(result));
    this.#inLine.add(result);
    return result;
  }

  saveNow(key: string, write: Write) {
    this.#waiting.set(key, write);
    void this.flush();
  }

  /** For typing. Further keys do not put the save off, so a long passage is saved as it grows. */
  saveSoon(key: string, write: Write, pause = TYPING_PAUSE_MS) {
    this.#waiting.set(key, write);
    this.#activity.add("timer");
    this.#timer ??= setTimeout(() => this.flush(), pause);
  }

  /** Runs a command that leaves nothing on screen to keep. Its failure goes to the caller. */
  async run<Result>(command: () => Promise<Result>): Promise<Result> {
    const running = {};
    this.#commands.add(running);
    try {
      void this.flush();
      return await this.inOrder(command);
    } finally {
      this.#commands.delete(running);
    }
  }

  /**
   * Like `run`, but refuses while a write has failed. Undo needs this: the project knows nothing of
   * the unsaved change, and would take back an earlier one in its place.
   */
  runIfAllSaved<Result>(command: () => Promise<Result>): Promise<Result> {
    return this.run(async () => {
      if (this.#failures.size > 0) throw new Error(t("unsaved.blocksUndo"));
      return command();
    });
  }

  /** Writes what is waiting. Resolves to whether all of it is now on disk. */
  flush(): Promise<boolean> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const flush = {};
    this.#activity.add(flush).delete("timer");
    return this.inOrder(async () => {
      for (const key of [...this.#waiting.keys()]) {
        const [write, failure] = [this.#waiting.get(key), this.#failures.get(key)];
        const wouldFailAgain = failure && failure.write === write && !mayPass(failure.error);
        if (write && !wouldFailAgain) await this.#attempt(key, write);
      }
      this.#activity.delete(flush);
      return this.#failures.size === 0;
    });
  }

  async #attempt(key: string, write: Write) {
    try {
      await write.run();
      this.#failures.delete(key);
      if (this.#waiting.get(key) === write) this.#waiting.delete(key);
    } catch (error) {
      // A write that was discarded while it ran has nothing left to report.
      if (this.#waiting.has(key)) this.#failures.set(key, { write, error });
    }
  }

  /** Tries these writes again, whatever they failed of. */
  retry(keys: string[]): Promise<boolean> {
    for (const key of keys) {
      const write = this.#waiting.get(key);
      // A copy counts as a new write, which a flush always attempts.
      if (write) this.#waiting.set(key, { ...write });
    }
    return this.flush();
  }

  /** Gives up these writes, and no others. */
  discard(keys: string[]) {
    for (const key of keys) {
      this.#waiting.get(key)?.onDiscard?.();
      this.#waiting.delete(key);
      this.#failures.delete(key);
    }
  }

  /** For a field that submits its text only when it is left. Returns the way to unregister. */
  beforeClosing(submit: () => void): () => void {
    this.#openFields.add(submit);
    return () => this.#openFields.delete(submit);
  }

  /** A flush for when the project is about to close, which includes those fields. */
  flushForClosing(): Promise<boolean> {
    for (const submit of this.#openFields) submit();
    return this.flush();
  }
}

export const saveQueue = new SaveQueue();
