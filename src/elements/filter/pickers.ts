import type { ReactiveController } from "lit";
import { windowOf } from "../../ui/host-window.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

const connected = new Set<PickerRoll>();

/** Lets the filter elements of one provider know of each other, so that a bar does not repeat what a picker shows. */
export class PickerRoll implements ReactiveController {
  private shown: object | undefined;
  private observer: ResizeObserver | undefined;

  /** `shownFilter` gives the one of the provider's `filters` that the host stands for as a picker. */
  constructor(
    private readonly host: MeasuresElement,
    private readonly shownFilter: () => object | undefined,
  ) {
    host.addController(this);
  }

  hostConnected(): void {
    connected.add(this);
    // A picker that the page hides, as in a closed tab, hands its filter back to the bar.
    this.observer = new (windowOf(this.host).ResizeObserver)(() => this.shown && this.tellOthers());
    this.observer.observe(this.host);
  }

  hostUpdated(): void {
    const before = this.shown;
    this.shown = this.shownFilter();
    if (this.shown !== before) this.tellOthers();
  }

  hostDisconnected(): void {
    connected.delete(this);
    this.observer?.disconnect();
    if (this.shown) this.tellOthers();
  }

  /** Whether a picker that is on show stands for one of the provider's `filters`. */
  isPicked(filter: object | undefined): boolean {
    const stands = ({ shown, host }: PickerRoll): boolean =>
      shown === filter && host.store === this.host.store && host.getClientRects().length > 0;
    return filter !== undefined && [...connected].some(stands);
  }

  private tellOthers(): void {
    for (const other of connected) if (other !== this) other.host.requestUpdate();
  }
}
