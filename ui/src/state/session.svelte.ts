// The open project and the settings. The workspace is not shown until there is a project.
import type { Session } from "../kit/api/bindings";
import { language } from "../kit/messages/language.svelte";
import { theme } from "./theme.svelte";

class OpenSession {
  /** Counts the changes that were not on the open page, for whatever shows other pages' work. */
  changesElsewhere = $state(0);
  #current = $state.raw<Session | null>(null);

  get current(): Session {
    if (!this.#current) throw new Error("no project is open yet");
    return this.#current;
  }

  set current(session: Session) {
    this.#current = session;
    theme.chosen = session.theme;
    language.preferred = session.locale;
    document.documentElement.lang = language.code;
  }
}

export const session = new OpenSession();
