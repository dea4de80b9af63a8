// The names to offer for a link: those used lately in this project, and a few common ones.
import { t } from "../../kit/messages/t";
import { ViewState } from "../../state/viewState";

const MOST_KEPT = 40;

class RelationNames {
  #used: string[] = [];
  #stored = new ViewState<{ used: string[] }>("relation names");

  async restore() {
    this.#used = (await this.#stored.read()).used ?? [];
  }

  get all(): string[] {
    return [
      ...new Set([
        ...this.#used,
        t("relations.copyOf"),
        t("relations.sameHand"),
        t("relations.continues"),
        t("relations.refersTo"),
      ]),
    ];
  }

  note(name: string) {
    this.#used = [...new Set([name, ...this.#used])].slice(0, MOST_KEPT);
    this.#stored.write({ used: this.#used });
  }
}

export const relationNames = new RelationNames();
