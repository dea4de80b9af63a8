// Long work, which the status bar shows while it runs.
import type { JobProgress } from "../api/bindings";
import { call } from "../api/call";
import { notices } from "./notices.svelte";

export interface Job extends JobProgress {
  label: string;
  cancellable: boolean;
}

class Jobs {
  running = $state<Job[]>([]);

  /** `work` is given the job's name, to pass to its command. */
  async run<Result>(
    label: string,
    work: (job: string) => Promise<Result>,
    { cancellable = true, signal }: { cancellable?: boolean; signal?: AbortSignal } = {},
  ): Promise<Result> {
    const job = crypto.randomUUID();
    this.running.push({ job, label, cancellable, done: 0, total: null });
    const cancel = () => this.cancel(job);
    signal?.addEventListener("abort", cancel);
    try {
      return await work(job);
    } finally {
      signal?.removeEventListener("abort", cancel);
      this.running = this.running.filter((other) => other.job !== job);
    }
  }

  advance(progress: JobProgress) {
    const job = this.running.find((other) => other.job === progress.job);
    if (job) Object.assign(job, progress);
  }

  cancel(job: string) {
    call("cancel_job", { job }).catch(notices.fail);
  }
}

export const jobs = new Jobs();
