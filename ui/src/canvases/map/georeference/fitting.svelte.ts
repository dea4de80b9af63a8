// How well the pairs of a draft fit, or what is wrong with them.
import type { Point } from "../../../kit/api/bindings";
import { asFailure, call } from "../../../kit/api/call";
import { t } from "../../../kit/messages/t";
import type { DraftContent, Pair } from "./draft.svelte";
import { georeferenceOf } from "./storing";

export class Fitting {
  fault = $state("");
  #byPair = $state.raw(new Map<Pair, { error?: number; fitted?: Point }>());

  get isUsable(): boolean {
    return this.#byPair.size > 0;
  }

  /** Three pairs that are met exactly say nothing of how well the scan lies. */
  get isUnchecked(): boolean {
    const fits = [...this.#byPair.values()];
    return fits.length === 3 && fits.every(({ error = 0 }) => error < 0.05);
  }

  /** The error is in metres, and `fitted` is where the fit puts the pair. */
  of(pair: Pair) {
    return this.#byPair.get(pair);
  }

  /** For an effect. The last answer stays until the next is here. */
  follow(canvas: number, content: DraftContent) {
    const used = content.pairs.filter(({ isUsed }) => isUsed);
    const asking =
      used.length > 0 && call("fit", { canvas, georeference: georeferenceOf(content) });
    let isWanted = true;
    void Promise.resolve(asking)
      .catch((error) => asFailure(error).message)
      .then((answer) => {
        if (!isWanted) return;
        const report = typeof answer === "object" ? answer : null;
        this.fault = typeof answer === "string" ? answer : "";
        // A fault names points by their numbers among those in use, which may not be those in the list.
        if (this.fault && used.some((pair, index) => pair !== content.pairs[index]))
          this.fault += ` ${t("georeference.offUncounted")}`;
        this.#byPair = new Map(
          report &&
            used.map((pair, index) => [
              pair,
              { error: report.errors[index], fitted: report.fitted[index] },
            ]),
        );
      });
    return () => (isWanted = false);
  }
}
