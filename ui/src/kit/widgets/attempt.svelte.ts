// Tracks work begun inside a dialog, whose failure must show there and not behind it.
import { asFailure } from "../api/call";

export class Attempt {
  problem = $state("");
  busy = $state(false);

  /** Resolves to whether `work` succeeded. */
  async run(work: () => unknown): Promise<boolean> {
    this.busy = true;
    try {
      await work();
      this.problem = "";
      return true;
    } catch (error) {
      this.problem = asFailure(error).message;
      return false;
    } finally {
      this.busy = false;
    }
  }
}
