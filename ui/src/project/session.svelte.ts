import type { Session } from "../api/bindings";

/** The open project. The workspace is not shown until there is one. */
class OpenSession {
  #current = $state.raw<Session | null>(null);

  get current(): Session {
    if (!this.#current) throw new Error("no project is open yet");
    return this.#current;
  }

  set current(session: Session) {
    this.#current = session;
  }
}

export const session = new OpenSession();
