// The conflicts that wait for the person's choice.
import type { ConflictView, Keep } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import { oneAtATime } from "../kit/api/oneAtATime";
import { saveQueue } from "./saveQueue";

class Conflicts {
  waiting = $state.raw<ConflictView[]>([]);

  refresh = oneAtATime(async () => {
    this.waiting = await call("conflicts", {});
  });

  async resolve(id: string, keep: Keep) {
    await saveQueue.run(() => call("resolve", { id, keep }));
    await this.refresh();
  }
}

export const conflicts = new Conflicts();
