import type { ReactiveController } from "lit";
import type { UnitRef } from "../../model/cell.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

/**
 * The units that the user has gone to from within the element, for Back. A selection made in another view starts
 * the trail afresh, unless the element is pinned to a serial number.
 */
export class Trail implements ReactiveController {
  private units: UnitRef[] = [];
  private start: unknown;
  private seen: UnitRef | null = null;
  private asked: UnitRef | undefined;

  /** `pin` gives what the element is pinned to, or undefined. */
  constructor(
    private readonly host: MeasuresElement,
    private readonly pin: () => string | undefined,
  ) {
    host.addController(this);
    host.addEventListener("measures-select", (event) => (this.asked = event.detail.unit));
  }

  get current(): UnitRef | undefined {
    return this.units.at(-1);
  }

  get canGoBack(): boolean {
    return this.units.length > (this.start ? 0 : 1);
  }

  hostUpdate(): void {
    const { selectedUnit = null, fields } = this.host.store?.state ?? {};
    const start = this.pin();
    const hasMoved = selectedUnit !== this.seen;
    if (hasMoved && selectedUnit === this.asked) this.units.push(selectedUnit);
    else if (!fields || start !== this.start || (hasMoved && !start))
      this.units = selectedUnit && !start ? [selectedUnit] : [];
    this.seen = selectedUnit;
    this.start = start;
  }

  back(): void {
    this.units.pop();
    this.seen = this.current ?? null;
    this.host.store!.set({ selectedUnit: this.seen });
  }
}
