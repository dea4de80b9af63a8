import { saveQueue } from "../annotations/saveQueue";
import type { ConflictView, Keep } from "../api/bindings";
import { call } from "../api/call";

class Conflicts {
  waiting = $state.raw<ConflictView[]>([]);

  async refresh() {
    this.waiting = await call("conflicts", {});
  }

  async resolve(id: string, keep: Keep) {
    await saveQueue.run(() => call("resolve", { id, keep }));
    await this.refresh();
  }
}

export const conflicts = new Conflicts();
