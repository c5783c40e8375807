/** Refreshes so many seconds after the last refresh ended. While the tab is hidden it waits, and catches up when shown. */
export class RefreshTimer {
  private seconds = 0;
  private stop: AbortController | undefined;

  constructor(private readonly refresh: () => Promise<unknown>) {}

  /** 0 stops it. */
  set(seconds: number): void {
    if (seconds === this.seconds) return;
    this.seconds = seconds;
    this.stop?.abort();
    if (!seconds) return;
    this.stop = new AbortController();
    const { signal } = this.stop;
    let timer: ReturnType<typeof setTimeout>;
    const wait = (): void => {
      if (!signal.aborted) timer = setTimeout(tick, seconds * 1000);
    };
    const tick = (): void => {
      if (document.hidden || document.visibilityState === "hidden")
        document.addEventListener("visibilitychange", tick, { once: true, signal });
      else void this.refresh().then(wait, wait);
    };
    signal.addEventListener("abort", () => clearTimeout(timer));
    wait();
  }
}
