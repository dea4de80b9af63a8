// Every write goes through one queue, so that writes land in the order they were made and nothing
// read in turn with them is stale. A write that fails stays in the queue until it succeeds or the
// person gives it up.
import { SvelteMap } from "svelte/reactivity";
import type { Failure } from "../api/bindings";
import { asFailure } from "../api/call";

interface Write {
  run: () => Promise<void>;
  /** What was typed, shown in its field in place of the stored text until it is stored too. */
  text?: string;
  /** Takes the change off the screen when it is given up. */
  abandon?: () => void;
}

const TYPING_PAUSE_MS = 400;

class Saving {
  failure = $state.raw<Failure | null>(null);
  /** By what is written to: a later write to the same thing replaces one that has not begun. */
  #waiting = new SvelteMap<string, Write>();
  #direct = $state(0);
  #turn: Promise<unknown> = Promise.resolve();
  #timer = 0;
  #holders = new Set<() => void>();

  get status(): "saved" | "saving" | "failed" {
    if (this.failure) return "failed";
    return this.#waiting.size + this.#direct > 0 ? "saving" : "saved";
  }

  get unsavedTexts(): string[] {
    return [...this.#waiting.values()].flatMap(({ text }) => text || []);
  }

  isWaiting(key: string): boolean {
    return this.#waiting.has(key);
  }

  unsavedText(key: string): string | undefined {
    return this.#waiting.get(key)?.text;
  }

  /** Runs `work` after everything that was asked for before it. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(work);
    this.#turn = result.catch(() => {});
    return result;
  }

  now(key: string, write: Write) {
    this.#waiting.set(key, write);
    void this.flush();
  }

  /** For typing. The wait is not renewed by each key, so a long passage is saved as it grows. */
  soon(key: string, write: Write) {
    this.#waiting.set(key, write);
    this.#timer ||= window.setTimeout(() => this.flush(), TYPING_PAUSE_MS);
  }

  /** For a command that leaves nothing on screen to keep: its failure goes to the caller. */
  async direct<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#direct += 1;
    try {
      void this.flush();
      return await this.inTurn(work);
    } finally {
      this.#direct -= 1;
    }
  }

  /** Resolves to whether everything that was waiting is now on disk. */
  flush(): Promise<boolean> {
    clearTimeout(this.#timer);
    this.#timer = 0;
    return this.inTurn(async () => {
      let failure: Failure | null = null;
      for (const [key, write] of [...this.#waiting]) {
        try {
          await write.run();
          if (this.#waiting.get(key) === write) this.#waiting.delete(key);
        } catch (error) {
          failure ??= asFailure(error);
        }
      }
      this.failure = failure;
      return failure === null;
    });
  }

  /** For a field that hands over its text only when it is left. Returns the way to withdraw. */
  beforeLeaving(handOver: () => void): () => void {
    this.#holders.add(handOver);
    return () => this.#holders.delete(handOver);
  }

  /** A flush for when the project is about to be closed. */
  leave(): Promise<boolean> {
    for (const handOver of this.#holders) handOver();
    return this.flush();
  }

  discard() {
    for (const write of this.#waiting.values()) write.abandon?.();
    this.#waiting.clear();
    this.failure = null;
  }
}

export const saving = new Saving();
