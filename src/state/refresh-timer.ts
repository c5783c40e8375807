/** Refreshes so many seconds after the last refresh ended. While the tab is hidden it waits, and catches up when shown. */
export class RefreshTimer {
  private seconds = 0;
  private page: Document | undefined;
  private stop: AbortController | undefined;

  constructor(private readonly refresh: () => Promise<unknown>) {}

  /** 0 stops it. `page` is the document that shows the data. */
  set(seconds: number, page: Document | undefined): void {
    if (seconds === this.seconds && page === this.page) return;
    this.page = page;
    this.seconds = seconds;
    this.stop?.abort();
    if (!seconds) return;
    this.stop = new AbortController();
    const { signal } = this.stop;
    // A hidden window's timers are slowed, so those of the window that shows the data are used.
    const clock = page?.defaultView ?? globalThis;
    let timer: number;
    const wait = (): void => {
      if (!signal.aborted) timer = Number(clock.setTimeout(tick, seconds * 1000));
    };
    const tick = (): void => {
      if (page?.hidden || page?.visibilityState === "hidden")
        page.addEventListener("visibilitychange", tick, { once: true, signal });
      else void this.refresh().then(wait, wait);
    };
    signal.addEventListener("abort", () => clock.clearTimeout(timer));
    wait();
  }
}
