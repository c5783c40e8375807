import { LitElement } from "lit";

interface ZoneJs {
  root: { run(work: () => void): void };
}

/**
 * Updates outside zone.js, where a page has it. The listeners, timers and worker that an update starts then stay
 * outside too, so Angular does not check the app on each scroll, move or message. A page's listeners keep their zone.
 */
export class ZonelessElement extends LitElement {
  protected override performUpdate(): void {
    const update = (): void => super.performUpdate();
    const root = (globalThis as { Zone?: Partial<ZoneJs> }).Zone?.root;
    if (root?.run) root.run(update);
    else update();
  }
}
