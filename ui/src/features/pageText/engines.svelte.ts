// The engines that can read text here, and the one that is chosen for this project.
import type { EngineName, TextEngine } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { ViewState } from "../../state/viewState";

export interface EngineChoice {
  engine: EngineName;
  /** One of Tesseract's. The built-in engine needs none. */
  language: string | null;
}

const BUILT_IN: EngineChoice = { engine: "builtin", language: null };

class Engines {
  all = $state.raw<TextEngine[]>([]);
  #wanted = $state.raw(BUILT_IN);
  #stored = new ViewState<EngineChoice>("recognition");

  /** Empty where Tesseract is not installed. */
  languages = $derived(
    this.all.find(({ name, problem }) => name === "tesseract" && !problem)?.languages ?? [],
  );

  /** A project may come from a computer that has other languages. */
  get choice(): EngineChoice {
    return this.languages.includes(this.#wanted.language ?? "") ? this.#wanted : BUILT_IN;
  }

  /** Why the chosen engine cannot be used. */
  get problem(): string | null {
    return this.all.find(({ name }) => name === this.choice.engine)?.problem ?? null;
  }

  async restore() {
    this.#wanted = { ...BUILT_IN, ...(await this.#stored.read()) };
  }

  async refresh() {
    this.all = await call("text_engines", {});
  }

  choose(language: string | null) {
    this.#wanted = language === null ? BUILT_IN : { engine: "tesseract", language };
    this.#stored.write(this.#wanted);
  }
}

export const engines = new Engines();
