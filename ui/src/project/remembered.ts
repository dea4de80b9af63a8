import { call } from "../api/call";

const SETTLE_MS = 500;

/** A small value that the interface keeps with the project. Losing one is not worth an error. */
export class Remembered<Value extends object> {
  #name: string;
  #unwritten: string | null = null;
  #timer = 0;

  constructor(name: string) {
    this.#name = name;
  }

  async read(): Promise<Partial<Value>> {
    try {
      return JSON.parse((await call("view_state", { name: this.#name })) ?? "{}") ?? {};
    } catch {
      return {};
    }
  }

  write(value: Value) {
    this.#unwritten = JSON.stringify(value);
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.flush(), SETTLE_MS);
  }

  async flush() {
    const value = this.#unwritten;
    this.#unwritten = null;
    if (value !== null) await call("save_view_state", { name: this.#name, value }).catch(() => {});
  }
}
