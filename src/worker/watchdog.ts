import type { WorkerMessage } from "./messages.js";

/** Seconds in which a worker with nothing to do must take up a request. */
const IDLE_TIMEOUT = 8;
/** Seconds for which one piece of work may keep it silent. */
const BUSY_TIMEOUT = 180;

/** Notices a worker that has stopped. A browser sends no event for one that it ended, as for lack of memory. */
export class Watchdog {
  /** The requests that have started. A cancelled one counts until it ends, since it keeps the worker busy. */
  private readonly running = new Set<number>();
  /** Counted in ticks, so that a frozen tab or a sleeping machine does not count. */
  private silence = 0;
  private timer: ReturnType<typeof setInterval> | undefined;

  constructor(private readonly onDeath: () => void) {}

  heard(message: WorkerMessage): void {
    this.silence = 0;
    if (message.type === "started") this.running.add(message.id);
    else if (message.type !== "ready" && message.type !== "progress") this.running.delete(message.id);
  }

  /** Starts or stops the timer, which runs only while a reply is awaited. */
  expect(isExpecting: boolean): void {
    if (!isExpecting) {
      clearInterval(this.timer);
      this.timer = undefined;
    } else if (this.timer === undefined) {
      this.timer = setInterval(() => {
        this.silence++;
        if (this.silence > (this.running.size ? BUSY_TIMEOUT : IDLE_TIMEOUT)) this.onDeath();
      }, 1000);
    }
  }
}
