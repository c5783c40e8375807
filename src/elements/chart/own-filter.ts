import { isRecord } from "../../model/plain.js";
import type { ViewFilter } from "../../state/state.js";
import type { Range } from "../../ui/chart/figure.js";
import type { Highlight } from "../../ui/chart/plot.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import type { ElementName } from "../../ui/element-name.js";

const asRange = (value: unknown): Range | undefined =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) ? (value as Range) : undefined;

/** A highlight as a view holds it, which may be anything. */
function readHighlight(saved: unknown): Highlight {
  if (!isRecord(saved)) return {};
  const { id, region, keys } = saved;
  return {
    id: typeof id === "string" ? id : undefined,
    region: isRecord(region) ? { x: asRange(region.x), y: asRange(region.y) } : undefined,
    covers: Array.isArray(keys) ? (key) => keys.includes(key) : undefined,
  };
}

/** The filter that a chart puts on the other views. It is in the view, with what the chart shows it by. */
export class OwnFilter {
  /** A test of keys cannot be saved, and is kept for as long as its filter is. */
  private live: { filter: ViewFilter | undefined; highlight: Highlight } | undefined;
  private seen: { subject: string; filter: string | undefined } | undefined;

  constructor(
    private readonly host: MeasuresElement,
    private readonly name: ElementName,
  ) {}

  get highlight(): Highlight {
    const { filter, live } = this;
    return live && live.filter === filter ? live.highlight : readHighlight(filter?.highlight);
  }

  /** Sets the filter, or removes it if it is that of the same mark. `keys` are those of the marks that it covers. */
  toggle(filter: Omit<ViewFilter, "source">, highlight: Highlight, keys?: unknown[]): void {
    const { id, region } = highlight;
    if (id !== undefined && id === this.highlight.id) return this.clear();
    this.host.store!.setViewFilter(this.name.value, { ...filter, highlight: { id, region, keys } });
    this.live = { filter: this.filter, highlight };
  }

  clear(): void {
    if (this.filter) this.host.store!.setViewFilter(this.name.value, null);
  }

  /** Removes the filter when the chart turns to another subject, unless a view brought the two together. */
  follow(subject: string): void {
    const { seen } = this;
    const filter = JSON.stringify(this.filter);
    if (seen && seen.subject !== subject && seen.filter === filter) this.clear();
    this.seen = { subject, filter };
  }

  private get filter(): ViewFilter | undefined {
    return this.host.store?.state.viewFilters.find(({ source }) => source === this.name.value);
  }
}
