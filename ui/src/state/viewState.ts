// A small value, such as the layout, that the window keeps with the project.
import { asFailure, call } from "../kit/api/call";
import { t } from "../kit/messages/t";
import { notices } from "../kit/notices/notices.svelte";

const SETTLE_MS = 500;

/** A failure here is reported, but stops nothing: the window falls back on its defaults. */
function reportFailure(error: unknown) {
  notices.fail(t("layout.notKept", { cause: asFailure(error).message }));
}

const waiting = new Set<ViewState<object>>();

/** For before the project closes. */
export async function flushViewStates() {
  await Promise.all([...waiting].map((state) => state.flush()));
}

export class ViewState<Value extends object> {
  #name: string;
  #unwritten: string | null = null;
  #timer = 0;

  constructor(name: string) {
    this.#name = name;
  }

  async read(): Promise<Partial<Value>> {
    try {
      return JSON.parse((await call("view_state", { name: this.#name })) ?? "{}") ?? {};
    } catch (error) {
      reportFailure(error);
      return {};
    }
  }

  write(value: Value) {
    this.#unwritten = JSON.stringify(value);
    waiting.add(this);
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.flush(), SETTLE_MS);
  }

  async flush() {
    const value = this.#unwritten;
    this.#unwritten = null;
    waiting.delete(this);
    if (value !== null)
      await call("save_view_state", { name: this.#name, value }).catch(reportFailure);
  }
}
