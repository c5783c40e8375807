import { cancelled } from "../../model/errors.js";

/** Settles as `work` does, or rejects once `signal` aborts: a host's function may ignore the signal. */
export function unlessAborted<T>(work: T | Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(cancelled());
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    void Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

export function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  const elapsed = new Promise<void>((resolve) => (timer = setTimeout(resolve, milliseconds)));
  return unlessAborted(elapsed, signal).finally(() => clearTimeout(timer));
}

/** Runs a limited number of jobs at a time, in order of arrival. */
export class JobSlots {
  private taken = 0;
  private readonly queue: (() => void)[] = [];

  async run<T>(limit: number, job: () => Promise<T>): Promise<T> {
    if (this.taken < limit) this.taken++;
    else await new Promise<void>((resolve) => this.queue.push(resolve));
    try {
      return await job();
    } finally {
      const next = this.queue.shift();
      if (next) next();
      else this.taken--;
    }
  }
}
