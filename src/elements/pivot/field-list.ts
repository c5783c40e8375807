import { html, type TemplateResult } from "lit";
import { aggregationWording } from "../../model/aggregation-names.js";
import type { FieldFilter, Measure } from "../../model/execution/definition.js";
import { filteredField, isFieldFilter } from "../../model/execution/filters.js";
import { readMeasure } from "../../model/execution/items.js";
import type { MeasureDescriptor } from "../../model/execution/result.js";
import { spell } from "../../model/execution/wording.js";
import type { FieldIndex } from "../../model/field-index.js";
import { datasetMetrics } from "../../model/field.js";
import { reachableFields, type FieldItem } from "../../ui/controls/field-nodes.js";
import { FieldTree, followDrag, openMenu, type MenuEntry } from "../../ui/controls/index.js";
import { pointIn } from "../../ui/coordinates.js";
import { openFieldFilterEditor } from "../../ui/editors/field-filter-editor.js";
import { headerLabel } from "../../ui/execution-labels.js";
import { filterLabel } from "../../ui/filter-label.js";
import { icon } from "../../ui/icons.js";
import { fieldLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { phrase } from "../../ui/translate.js";
import type { Context } from "./context.js";
import {
  itemFor,
  moved,
  referenceOf,
  summariesOf,
  ZONES,
  type Origin,
  type Zone,
  type ZoneItem,
} from "./zones.js";

const ZONE_NAMES: Record<Zone, string> = {
  rows: phrase("Rows"),
  columns: phrase("Columns"),
  measures: phrase("Measures"),
  filters: phrase("Filters"),
};

const OFFERED_PERIODS = [
  "year",
  "quarter",
  "month",
  "week",
  "date",
  "month_in_year",
  "day_in_week",
  "hour_in_day",
] as const;

/** The rows' fields, with their periods and metrics. */
function offered(fields: FieldIndex, componentId: string, hasShifts: boolean): FieldItem[] {
  const reachable = reachableFields(fields, componentId);
  const periods = [...OFFERED_PERIODS, ...(hasShifts ? (["shift"] as const) : [])];
  const known = new Set(reachable);
  const metrics = [...fields.references()].flatMap((reference) => fields.findMetric(reference) ?? []);
  return [
    ...reachable,
    ...reachable.flatMap((field) =>
      field.kind === "time" ? periods.map((period) => fields.period(field, period)) : [],
    ),
    ...metrics.filter(
      ({ field, metric }) =>
        known.has(field) && (!field.dataset || datasetMetrics(field.kind).includes(metric)),
    ),
  ];
}

/** The panel in which the user moves fields among rows, columns, measures and filters. */
export class FieldList {
  private readonly tree: FieldTree<FieldItem>;
  private context!: Context;
  private drag: { label: string; x: number; y: number; zone?: Zone; index?: number } | undefined;

  constructor(private readonly host: MeasuresElement) {
    this.tree = new FieldTree<FieldItem>(host, {
      fields: (fields, componentId) =>
        offered(fields, componentId, host.store!.state.settings.shifts.length > 0),
      onPick: (item, line) => openMenu(line, this.moveEntries(item.reference), { label: host.t("Add to") }),
      onPress: (item, event) =>
        event.pointerType !== "touch" && this.startDrag(event, item.reference, host.t(item.name)),
    });
  }

  /** `measures` describes those of the last result, for their names. */
  render(context: Context, measures: MeasureDescriptor[]): TemplateResult {
    const { drag } = this;
    const { t } = this.host;
    this.context = context;
    const zones = ZONES.map((zone) => {
      const items: ZoneItem[] = context.arrangement[zone];
      const chips = items.map((item, index) => this.renderChip(zone, index, this.labelOf(item, measures)));
      return html`<div
        class="zone ${drag?.zone === zone ? "target" : ""}"
        part="zone"
        data-zone=${zone}
        role="group"
        aria-label=${t(ZONE_NAMES[zone])}
      >
        <div class="zone-name" aria-hidden="true">${t(ZONE_NAMES[zone])}</div>
        <div class="chips">
          ${items.length ? chips : html`<span class="muted hint">${t("Drop a field here")}</span>`}
        </div>
      </div>`;
    });
    const ghost =
      drag &&
      html`<div class="chip ghost" .style=${`left:${drag.x + 10}px;top:${drag.y + 6}px`}>${drag.label}</div>`;
    return html`<div class="fields" part="fields">${this.tree.render()}</div>
      <div class="zones">${zones}${ghost}</div>`;
  }

  private get fields(): FieldIndex {
    return this.host.store!.state.fields!;
  }

  private labelOf(item: ZoneItem, measures: MeasureDescriptor[]): string {
    const { t, formatter } = this.host;
    if ("attribute" in item)
      return item.attribute.alias ?? fieldLabel(this.fields.get(item.attribute.displayForm.identifier), t);
    if (!("measure" in item)) return filterLabel(this.fields, item, t, { measures, formatter });
    const { localIdentifier } = item.measure;
    const described = measures.find(
      ({ measureHeaderItem }) => measureHeaderItem.localIdentifier === localIdentifier,
    );
    return described ? headerLabel(described, t) : localIdentifier;
  }

  private renderChip(zone: Zone, index: number, label: string): TemplateResult {
    const { drag } = this;
    const origin = { zone, index };
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === "Delete" || event.key === "Backspace") this.move(origin);
    };
    const open = ({ currentTarget }: Event): unknown =>
      openMenu(currentTarget as Element, this.chipEntries(origin, currentTarget as Element), { label });
    return html`<button
      type="button"
      class="chip ${drag?.zone === zone && drag.index === index ? "displaced" : ""}"
      part="chip"
      aria-haspopup="menu"
      title=${label}
      @click=${open}
      @keydown=${onKey}
      @pointerdown=${(event: PointerEvent) => this.startDrag(event, origin, label)}
    >
      <span class="clip">${label}</span>${icon("down")}
    </button>`;
  }

  private moveEntries(origin: Origin): MenuEntry[] {
    const { t } = this.host;
    return ZONES.map((zone) => {
      const name = t(ZONE_NAMES[zone]);
      if (typeof origin !== "string" && origin.zone === zone) return null;
      return (
        itemFor(this.fields, this.context.arrangement, origin, zone) && {
          label: typeof origin === "string" ? t("Add to {name}", { name }) : t("Move to {name}", { name }),
          action: () => this.move(origin, zone),
        }
      );
    });
  }

  private chipEntries(origin: Exclude<Origin, string>, chip: Element): MenuEntry[] {
    const { t } = this.host;
    const { zone, index } = origin;
    const items: ZoneItem[] = this.context.arrangement[zone];
    const item = items[index];
    const isFilter = !("attribute" in item || "measure" in item) && isFieldFilter(item);
    return [
      isFilter && { label: t("Choose values…"), icon: "filter", action: () => this.editFilter(index, chip) },
      ...("measure" in item ? this.aggregationEntries(item) : []),
      "separator",
      index > 0 && {
        label: t("Move earlier"),
        icon: "left",
        action: () => this.move(origin, zone, index - 1),
      },
      index < items.length - 1 && {
        label: t("Move later"),
        icon: "right",
        action: () => this.move(origin, zone, index + 2),
      },
      ...this.moveEntries(origin),
      "separator",
      { label: t("Remove"), icon: "close", action: () => this.move(origin) },
    ];
  }

  private aggregationEntries(item: Measure): MenuEntry[] {
    const { fields } = this;
    const { t } = this.host;
    const { measures } = this.context.arrangement;
    const { definition } = item.measure;
    const reference = referenceOf(fields, item) ?? "";
    const metric = fields.findMetric(reference);
    const field = metric?.metric === "count" && metric.field.dataset ? metric.field : fields.find(reference);
    if (!field || !("measureDefinition" in definition)) return [];
    const { aggregation: current = metric ? undefined : "sum" } = definition.measureDefinition;
    return summariesOf(fields, field).map(({ id, aggregation, reference: identifier }) => {
      const changed = {
        ...definition.measureDefinition,
        item: { identifier },
        aggregation,
        localIdentifier: id,
      };
      const next = readMeasure(fields, changed);
      const checked = aggregation === current;
      return {
        label: aggregation ? spell(aggregationWording(aggregation), t) : t("Count"),
        radio: true,
        checked,
        disabled: !checked && measures.some(({ measure }) => measure.localIdentifier === id),
        action: () =>
          checked ||
          this.context.edit({ measures: measures.map((other) => (other === item ? next : other)) }),
      };
    });
  }

  private editFilter(index: number, chip: Element): void {
    const { filters } = this.context.arrangement;
    const existing = filters[index] as FieldFilter;
    openFieldFilterEditor(this.host, chip, {
      field: filteredField(this.fields, existing),
      existing,
      onApply: (next) =>
        this.context.edit({ filters: filters.map((other) => (other === existing ? next : other)) }),
    });
  }

  private chipsIn(zone: Zone): HTMLElement[] {
    return [...this.host.renderRoot.querySelectorAll<HTMLElement>(`[data-zone=${zone}] .chip`)];
  }

  /** Focus follows a chip, and a new filter opens its values. */
  private async move(origin: Origin, zone?: Zone, index?: number): Promise<void> {
    const { host, fields, context } = this;
    const before: ZoneItem[] = zone ? context.arrangement[zone] : [];
    const changes = moved(fields, context.arrangement, origin, zone, index);
    context.edit(changes);
    await host.updateComplete;
    const after: ZoneItem[] = (zone && changes[zone]) ?? [];
    const stayed = typeof origin !== "string" && origin.zone === zone ? before[origin.index] : undefined;
    const place = after.findIndex((item) => item === stayed || !before.includes(item));
    const chip = zone && this.chipsIn(zone)[place];
    if (typeof origin !== "string")
      (chip ?? this.chipsIn(origin.zone).at(-1) ?? host.renderRoot.querySelector("input"))?.focus();
    if (chip && zone === "filters" && !stayed) this.editFilter(place, chip);
  }

  private startDrag(press: PointerEvent, origin: Origin, label: string): void {
    const { host } = this;
    const show = (drag: FieldList["drag"]): void => {
      this.drag = drag;
      host.requestUpdate();
    };
    followDrag(press, {
      move: ({ clientX: x, clientY: y }) => {
        const under = host.shadowRoot!.elementFromPoint(x, y)?.closest<HTMLElement>("[data-zone]")?.dataset
          .zone as Zone | undefined;
        const zone = under && itemFor(this.fields, this.context.arrangement, origin, under) && under;
        const boxes = zone ? this.chipsIn(zone).map((chip) => chip.getBoundingClientRect()) : [];
        const index = boxes.filter(
          (box) => y > box.bottom || (y >= box.top && x > box.left + box.width / 2),
        ).length;
        show({ label, ...pointIn(host.renderRoot.querySelector(".zones")!, { x, y }), zone, index });
      },
      end: (event) => {
        const { zone, index } = this.drag ?? {};
        show(undefined);
        if (event && zone) void this.move(origin, zone, index);
      },
    });
  }
}
