import { asFailure } from "../api/call";

interface Remedy {
  label: string;
  run: () => unknown;
}

export interface Notice {
  message: string;
  failed: boolean;
  remedy?: Remedy;
}

const SHOWN_MS = 6000;
const MOST_FAILURES = 3;

/** Short messages over the stage. News fades; a failure stays until it is dismissed. */
class Notices {
  list = $state.raw<Notice[]>([]);

  tell(message: string, remedy?: Remedy) {
    const notice = { message, failed: false, remedy };
    this.list = [...this.list.filter((other) => other.failed), notice];
    setTimeout(() => this.dismiss(notice), SHOWN_MS);
  }

  fail = (error: unknown) => this.failWith(error);

  failWith(error: unknown, remedy?: Remedy) {
    const { code, message } = asFailure(error);
    if (code === "cancelled") return;
    // Said once, by whoever knew a remedy first.
    if (this.list.some((other) => other.message === message)) return;
    this.list = [...this.list, { message, failed: true, remedy }].slice(-MOST_FAILURES);
  }

  dismiss(notice: Notice) {
    this.list = this.list.filter((other) => other !== notice);
  }
}

export const notices = new Notices();
