// The controls for options that take fields.
import { html, nothing, type TemplateResult } from "lit";
import { aggregationWording } from "../../../model/aggregation-names.js";
import type { Aggregation } from "../../../model/execution/definition.js";
import { readAttribute } from "../../../model/execution/items.js";
import { spell } from "../../../model/execution/wording.js";
import type { FieldIndex } from "../../../model/field-index.js";
import type { Field } from "../../../model/field.js";
import { keyOf } from "../../../model/keys.js";
import { readList, type ListInput } from "../../../model/plain.js";
import { reachableFields } from "../../../ui/controls/field-nodes.js";
import { button, dropdown } from "../../../ui/controls/form.js";
import { FieldTree, openMenu, openPopover, type MenuEntry } from "../../../ui/controls/index.js";
import { fieldLabel, keyLabel } from "../../../ui/labels.js";
import type { ChartKey } from "../attributes.js";
import { canGroup, isChartable } from "../kinds/common-options.js";
import { keyAttribute } from "../kinds/kind.js";
import { figuresOf, optionValue } from "../kinds/starting.js";
import { keyOfMeasure } from "../measure.js";
import { isSet } from "../options.js";
import type { Control } from "./editing.js";

const PERIODS = ["month", "week", "date", "hour", "day_in_week", "hour_in_day"] as const;

interface Picking {
  accepts(field: Field): boolean;
  isChosen?(field: Field): boolean;
  pick(field: Field): void;
  /** What a button above the fields says, and does. */
  clear?: { label: string; apply(): void };
  staysOpen?: boolean;
}

function openPicker({ host, label }: Control, anchor: Element, picking: Picking): void {
  const { clear } = picking;
  const periods = [...PERIODS, ...(host.store!.state.settings.shifts.length ? (["shift"] as const) : [])];
  const withPeriods = (fields: FieldIndex, field: Field): Field[] => [
    field,
    ...(field.kind === "time" ? periods.map((period) => fields.period(field, period)) : []),
  ];
  const finish = (apply: () => void): void => {
    apply();
    if (picking.staysOpen) popup.update();
    else popup.close();
  };
  const tree = new FieldTree(host, {
    fields: (fields, componentId) =>
      reachableFields(fields, componentId)
        .flatMap((field) => withPeriods(fields, field))
        .filter(picking.accepts),
    isChosen: picking.isChosen,
    update: () => popup.update(),
    onPick: (field) => finish(() => picking.pick(field)),
  });
  const popup = openPopover(anchor, {
    label,
    className: "field-picker",
    content: () =>
      html`${tree.render()}${clear ? button(clear.label, () => finish(clear.apply), "quiet clear-field") : nothing}`,
  });
}

/** The editor stays usable while an attribute is wrong, which the chart itself reports. */
function unlessWrong<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const itemsOf = ({ value, name }: Control): unknown[] =>
  unlessWrong(() => readList(value as ListInput<unknown>, name)) ?? [];

function fieldIn({ fields, name }: Control, input: unknown): Field | undefined {
  return (
    unlessWrong(() => fields.fieldOf(keyAttribute(fields, input as ChartKey, name)!)) ??
    unlessWrong(() => fields.get(readAttribute(fields, input).attribute.displayForm.identifier))
  );
}

function nameOf(control: Control, input: unknown): string {
  const { fields, host, name } = control;
  const field = fieldIn(control, input);
  return (
    unlessWrong(() => keyLabel(fields, keyAttribute(fields, input as ChartKey, name)!, host.t)) ??
    (field ? fieldLabel(field, host.t) : typeof input === "string" ? input : "?")
  );
}

/** For one field. Of a list of attributes it shows all, and replaces them by one. */
export function fieldControl(control: Control<"field" | "attributes" | "field or date">): TemplateResult {
  const { host, fields, option, value, label, unset, measure, set } = control;
  const isList = option.takes === "attributes" || Array.isArray(value);
  const given = isList ? itemsOf(control) : isSet(value) ? [value] : [];
  const shown = given.length === 0 && option.isMeasure && measure ? [measure] : given;
  const canFollow = option.isMeasure && host.store!.state.selectedMeasure;
  const clearLabel = option.isMeasure ? host.t("Follow the selected measure") : unset;
  const open = (anchor: Element): void =>
    openPicker(control, anchor, {
      accepts: "accepts" in option ? option.accepts : canGroup,
      isChosen: (field) => shown.some((input) => fieldIn(control, input) === field),
      pick(field) {
        const picked = optionValue(fields, keyOf(field));
        set(option.takes === "attributes" ? [picked] : picked);
      },
      clear:
        given.length && (option.unset ?? canFollow)
          ? { label: clearLabel, apply: () => set(null) }
          : undefined,
    });
  return dropdown(label, shown.map((input) => nameOf(control, input)).join(", ") || unset, open);
}

/** For any number of fields, which are ticked in one list. */
export function fieldsControl(control: Control<"fields">): TemplateResult {
  const { host, fields, option, label, unset, set } = control;
  let items = itemsOf(control);
  const change = (next: unknown[]): void => {
    items = next;
    set(next.length ? next : null);
  };
  const without = (field: Field): unknown[] => items.filter((input) => fieldIn(control, input) !== field);
  const isChosen = (field: Field): boolean => without(field).length < items.length;
  const open = (anchor: Element): void =>
    openPicker(control, anchor, {
      accepts: option.accepts,
      isChosen,
      pick: (field) =>
        change(isChosen(field) ? without(field) : [...items, optionValue(fields, keyOf(field))]),
      clear: { label: host.t("Clear"), apply: () => change([]) },
      staysOpen: true,
    });
  const text =
    items.length > 2
      ? host.t("{n} {n|measure|measures}", { n: items.length })
      : items.map((input) => nameOf(control, input)).join(", ");
  return dropdown(label, text || unset, open);
}

/** `Average` for `max-rpm:avg`, and `Cpk` for `max-rpm.cpk`. */
function figureName({ fields, host: { t } }: Control, input: unknown): string | undefined {
  if (typeof input !== "string") return undefined;
  const { suffix } = fields.splitSuffix(input);
  const metric = fields.findMetric(input);
  return metric ? t(metric.name) : suffix && spell(aggregationWording(suffix as Aggregation), t);
}

/** For an execution's measures: each is a field and a way to sum it up. */
export function measuresControl(control: Control<"measures">): TemplateResult {
  const { host, fields, label, unset, measure, set } = control;
  const { t } = host;
  const given = itemsOf(control);
  const follows = given.length === 0 && control.figure && measure;
  const items = follows ? figuresOf(fields.fieldOf(measure)).slice(0, 1) : given;
  const fieldOf = (input: unknown): Field | undefined =>
    unlessWrong(() => fields.fieldOf(keyOfMeasure(fields, input)!));
  const textOf = (input: unknown): string => {
    const field = fieldOf(input);
    if (!field) return typeof input === "string" ? input : label;
    const isOwner = field.property === "result" || field.property === "identifier";
    const name = isOwner ? (field.process ?? field.component).name : fieldLabel(field, t);
    return [name, figureName(control, input)].filter(Boolean).join(" · ");
  };
  const open = (anchor: Element): void => {
    const put = (index: number, figure: string): void =>
      set([...new Set([...items.slice(0, index), figure, ...items.slice(index + 1)])]);
    const choose = (index: number) => (): void =>
      openPicker(control, anchor, {
        accepts: (field) =>
          isChartable(field) &&
          !field.period &&
          (Boolean(field.dataset) || ["result", "identifier", "cycle_time"].includes(field.property!)),
        pick: (field) =>
          put(index, figuresOf(field).find((figure) => !items.includes(figure)) ?? figuresOf(field)[0]),
      });
    const entriesOf = (input: unknown, index: number): MenuEntry[] => [
      { label: t("Another measure…"), icon: "search", action: choose(index) },
      items.length > 1 && {
        label: t("Remove"),
        icon: "close",
        action: () => set(items.filter((item) => item !== input)),
      },
      "separator",
      ...(unlessWrong(() => figuresOf(fieldOf(input)!)) ?? []).map((figure) => ({
        label: figureName(control, figure)!,
        radio: true,
        checked: figure === input,
        action: () => put(index, figure),
      })),
    ];
    if (items.length === 0) return choose(0)();
    const own =
      items.length === 1
        ? entriesOf(items[0], 0)
        : items.map((input, index) => ({ label: textOf(input), items: entriesOf(input, index) }));
    openMenu(
      anchor,
      [...own, "separator", { label: t("Add a measure…"), icon: "plus", action: choose(items.length) }],
      { label },
    );
  };
  return dropdown(label, items.map(textOf).join(", ") || unset, open, "menu");
}
