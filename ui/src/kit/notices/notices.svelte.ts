// Short messages to the person. Information fades; a failure stays until it is dismissed.
import { asFailure } from "../api/call";

interface NoticeButton {
  label: string;
  run: () => unknown;
}

export interface Notice {
  message: string;
  failed: boolean;
  button?: NoticeButton;
}

const SHOWN_MS = 6000;
const MOST_FAILURES = 3;

class Notices {
  list = $state.raw<Notice[]>([]);

  tell(message: string, button?: NoticeButton) {
    const notice = { message, failed: false, button };
    this.list = [...this.list.filter((other) => other.failed), notice];
    setTimeout(() => this.dismiss(notice), SHOWN_MS);
  }

  fail = (error: unknown) => this.failWith(error);

  failWith(error: unknown, button?: NoticeButton) {
    const { code, message } = asFailure(error);
    if (code === "cancelled") return;
    // A failure is shown once, with the button of its first report.
    if (this.list.some((other) => other.message === message)) return;
    this.list = [...this.list, { message, failed: true, button }].slice(-MOST_FAILURES);
  }

  /** For a failure that has passed by itself. */
  withdraw(message: string) {
    this.list = this.list.filter((other) => other.message !== message);
  }

  clear() {
    this.list = [];
  }

  dismiss(notice: Notice) {
    this.list = this.list.filter((other) => other !== notice);
  }
}

export const notices = new Notices();
