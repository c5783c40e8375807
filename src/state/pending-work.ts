/** Anything that renders later than it is told to, as a Lit element does. */
interface Renderer {
  readonly updateComplete: Promise<unknown>;
  readonly isUpdatePending?: boolean;
}

/** Knows when loading, computing and drawing have all come to rest. */
export class PendingWork {
  readonly renderers = new Set<Renderer>();
  private readonly work = new Set<Promise<unknown>>();

  /** Failures count as done. Whoever started the work reports them. */
  track(work: Promise<unknown>): void {
    const done = (): void => void this.work.delete(tracked);
    const tracked = work.then(done, done);
    this.work.add(tracked);
  }

  /** Resolves once the updates that are due now have been drawn. */
  rendered(): Promise<unknown> {
    return Promise.allSettled([...this.renderers].map((renderer) => renderer.updateComplete));
  }

  async settled(): Promise<void> {
    const isBusy = (): boolean =>
      this.work.size > 0 || [...this.renderers].some((renderer) => renderer.isUpdatePending);
    do {
      await Promise.allSettled([
        ...this.work,
        ...[...this.renderers].map((renderer) => renderer.updateComplete),
      ]);
    } while (isBusy());
  }
}
