// What can be done with a row.
import { keyOf } from "../../model/keys.js";
import type { Shift, SummaryRow } from "../../model/summary.js";
import { isoTime } from "../../model/time-zone.js";
import { openMeasure } from "../../state/actions.js";
import type { MenuEntry } from "../../ui/controls/menu.js";
import { failuresItem } from "../../ui/editors/filter-menu.js";
import { emit } from "../../ui/events.js";
import { formulaEntries } from "../../ui/formula/index.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { limitsItem } from "../../ui/trial/index.js";
import { requestChart } from "../chart/chart-request.js";
import { pointText, SHIFT_CAVEAT, type Wording } from "./wording.js";

export class RowActions {
  constructor(
    private readonly host: MeasuresElement,
    private readonly wording: Wording,
    /** The name of the summary's own filter. */
    private readonly source: string,
    private readonly row: SummaryRow,
  ) {}

  private get field() {
    return this.wording.fields.get(this.row.field);
  }

  open(): void {
    const key = keyOf(this.field);
    openMeasure(this.host.store!, key);
    emit(this.host, "open", { key });
  }

  menu(anchor: HTMLElement): MenuEntry[] {
    const { host, field } = this;
    return [
      { label: host.t("Open"), action: () => this.open() },
      this.row.n === null && { label: host.t("Retry"), icon: "retry", action: () => host.store!.retry() },
      failuresItem(host, keyOf(field)),
      limitsItem(host, anchor, field),
      "separator",
      ...this.shiftEntries(anchor),
      "separator",
      ...formulaEntries(host, anchor, field),
    ];
  }

  shiftEntries(anchor: HTMLElement): MenuEntry[] {
    const { host, wording } = this;
    const { t } = host;
    const { shift } = this.row;
    if (!shift) return [];
    const { time, end } = shift;
    const show: MenuEntry = {
      label: t("Show the shift over time"),
      icon: "clock",
      action: () => this.showShift(anchor, shift),
    };
    const caveat = { label: t(SHIFT_CAVEAT), disabled: true };
    if (time === null)
      return [show, { label: t("Filter to after the shift"), hint: t("No times"), disabled: true }, caveat];
    const day = pointText(wording, shift);
    return [
      show,
      end?.time != null &&
        this.filterItem(
          t("Filter to while it lasted"),
          `${day} – ${pointText(wording, end)}`,
          time,
          end.time,
        ),
      this.filterItem(t("Filter to after the shift"), `≥ ${day}`, time),
      this.filterItem(t("Filter to before the shift"), `< ${day}`, undefined, time),
      caveat,
    ];
  }

  /** A control chart whose stages meet at the shift. */
  private showShift(anchor: HTMLElement, shift: Shift): void {
    const key = keyOf(this.field);
    const edges = shift.end ? [shift, shift.end] : [shift];
    const hasTimes = edges.every(({ time }) => time !== null);
    const starts = edges.map(({ time, index }) => (hasTimes ? isoTime(time) : `#${index + 1}`));
    const options = { type: "control" as const, stages: starts.join(", ") };
    openMeasure(this.host.store!, key);
    if (emit(this.host, "open", { key, shift, options }))
      requestChart(this.host, anchor, key, { ...options, field: this.row.field });
  }

  /** Narrows the other views to the entries from one instant up to, but not including, another. */
  private filterItem(label: string, span: string, from: number | undefined, until?: number): MenuEntry {
    const { host, source, field } = this;
    const store = host.store!;
    const dataSet = { identifier: this.wording.fields.property(field.process!.id, "timestamp").reference };
    const ends = {
      ...(from !== undefined && { from: isoTime(from) }),
      ...(until !== undefined && { to: isoTime(until - 1) }),
    };
    const filter = {
      label: `${field.process!.name}: ${span}`,
      filters: [{ absoluteDateFilter: { dataSet, ...ends } }],
      highlight: `${dataSet.identifier} ${from} ${until}`,
    };
    const checked = store.state.viewFilters.some(
      (other) => other.source === source && other.highlight === filter.highlight,
    );
    const action = (): void => {
      if (!checked) this.open();
      store.setViewFilter(source, checked ? null : filter);
    };
    return { label, hint: span, checked, action };
  }
}
