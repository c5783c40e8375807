import { html } from "lit";
import { live } from "lit/directives/live.js";
import { descendantComponents } from "../../model/catalog.js";
import type { FilterConditionOperator, MeasureFilterCondition } from "../../model/conditions.js";
import { badRequest } from "../../model/errors.js";
import { isQuantity, type Field, type ValueKind } from "../../model/field.js";
import { resultKind } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { segments, select, textInput, valueOf } from "../controls/form.js";
import { DURATION_UNIT_NAMES } from "../labels.js";
import type { MeasuresElement } from "../measures-element.js";
import type { Change } from "./editor.js";
import { instantOf, isTrue, numberInput, readNumber, splitList, timeInput } from "./operands.js";
import { operandShape, operandsOf, operatorName, operatorsFor } from "./operators.js";
import { ValueList } from "./value-list.js";

const SECONDS_IN = { seconds: 1, minutes: 60, hours: 3600, days: 86_400 };
type OperandUnit = keyof typeof SECONDS_IN;
const UNITS = Object.keys(SECONDS_IN) as OperandUnit[];

/** Without the binary noise of 1.1 × 3600. */
const scaled = (value: number, factor: number): number =>
  factor === 1 ? value : Number((value * factor).toPrecision(15));

/** The largest unit in which the operands are whole numbers. */
function unitFor(operands: string[], key: MeasureKey): OperandUnit {
  const preferred = UNITS.find((unit) => unit === key.formatting?.duration_unit);
  if (operands.length === 0) return preferred ?? (key.time_operator ? "hours" : "seconds");
  return (
    UNITS.filter((unit) => operands.every((operand) => Number(operand) % SECONDS_IN[unit] === 0)).at(-1) ??
    "seconds"
  );
}

/** A plain condition while it is being edited. */
export class ConditionDraft {
  private readonly field: Field;
  private readonly kind: ValueKind;
  private readonly list: ValueList | undefined;
  private operator: FilterConditionOperator;
  private match: "any" | "all";
  private unit: OperandUnit = "seconds";
  /** As they stand in the fields, so numbers are in the locale's writing. */
  private operands: string[];
  private listText: string;

  constructor(
    private readonly host: MeasuresElement,
    readonly key: MeasureKey,
    existing?: MeasureFilterCondition,
  ) {
    this.field = host.store!.state.fields!.fieldOf(key);
    this.kind = resultKind(this.field, key);
    this.operator = existing?.operator ?? operatorsFor(this.field, key)[0][0];
    this.match = existing?.match ?? "any";
    const given = existing ? operandsOf(existing) : [];
    if (this.kind === "duration" && this.shape !== "substring") this.unit = unitFor(given, key);
    this.operands = given.map((operand) => {
      const value = this.takesNumbers ? Number(operand || NaN) : NaN;
      return Number.isNaN(value)
        ? operand
        : host.formatter.editable(scaled(value, 1 / SECONDS_IN[this.unit]));
    });
    if (this.kind === "flag" && !given.length) this.operands = ["true"];
    this.listText = this.operands.join("\n");
    if (this.kind === "text") {
      const values = this.shape === "list" ? given : [];
      this.list = new ValueList(host, { field: this.field, values });
    }
  }

  /** Throws if an operand is missing or of the wrong kind, which would otherwise blank every view. */
  finish(): MeasureFilterCondition {
    const { host, key, operator, shape, kind, list } = this;
    const { t } = host;
    const [first = "", second = ""] = this.operands;
    // A comma may be a decimal sign, so only one with a space after it separates.
    const listed = list ? ([...list.values] as string[]) : splitList(this.listText, /[;；、]|,\s/);
    const given: string[] = {
      none: [],
      one: [first],
      substring: [first],
      two: [first, second],
      list: listed,
    }[shape];
    if (shape === "list" ? !given.length : given.includes("")) throw badRequest(t("A value is missing."));
    const isRunOn = shape === "list" && given.length === 1 && /^\d+([, ]\d{3}){2,}$/.test(given[0]);
    if (this.takesNumbers && isRunOn)
      throw badRequest(
        t("{text} could be one number or several. Write one per line, without grouping marks.", {
          text: given[0],
        }),
      );
    const operands = given.map((text) => {
      if (this.takesNumbers) return String(scaled(readNumber(host, text), SECONDS_IN[this.unit]));
      if (kind === "time" && shape !== "substring" && Number.isNaN(instantOf(host, text)))
        throw badRequest(t("{text} is not a date such as 2025-01-31.", { text }));
      return text;
    });
    const value = shape === "two" || shape === "list" ? JSON.stringify(operands) : (operands[0] ?? "");
    return { key, operator, value, ...(this.match === "all" && { match: "all" }) };
  }

  render(change: Change): unknown {
    const { host, field, kind, shape } = this;
    const { t } = host;
    const groups = operatorsFor(field, this.key);
    if (!groups.flat().includes(this.operator)) groups.push([this.operator]);
    const operators = groups.map((group) =>
      group.map((name) => [name, operatorName(name, kind, t)] as const),
    );
    const { fields, componentId } = host.store!.state;
    const canContainItself =
      field.process && descendantComponents(fields!.catalog, componentId).has(componentId);
    const { name } = field.component;
    const matches = [
      ["any", t("Any {name}", { name })],
      ["all", t("Every {name}", { name })],
    ] as const;
    const units = UNITS.map((unit) => [unit, t(DURATION_UNIT_NAMES[unit])] as const);
    const hasUnit = shape !== "none" && shape !== "substring";
    const unit =
      kind === "duration"
        ? select(
            t("Duration unit"),
            this.unit,
            [units],
            change((next) => (this.unit = next)),
          )
        : kind === "number" && field.dataset?.unit && this.key.aggregation_operator !== "COUNT"
          ? html`<span class="muted">${field.dataset.unit}</span>`
          : "";
    return html`
      ${select(
        t("Condition"),
        this.operator,
        operators,
        change((next) => (this.operator = next)),
      )}
      ${shape === "none" ? "" : this.renderOperands(change, hasUnit ? unit : "")}
      ${
        field.component.id !== componentId || canContainItself
          ? segments<"any" | "all">(
              t("Must hold for"),
              this.match,
              matches,
              change((next) => (this.match = next)),
            )
          : ""
      }
    `;
  }

  /** Values that are still being ticked. */
  get ticking(): Promise<boolean> | undefined {
    return this.list?.ticking;
  }

  private get takesNumbers(): boolean {
    return isQuantity(this.kind) && this.shape !== "substring";
  }

  private get shape(): ReturnType<typeof operandShape> {
    return operandShape(this.operator);
  }

  private renderOperands(change: Change, unit: unknown): unknown {
    const { host, kind, shape, list } = this;
    const { t } = host;
    if (shape === "list" && list) return list.render(change(() => {}));
    if (shape === "list") {
      return html`<textarea
          class="input"
          rows="4"
          aria-label=${t("Values, one per line")}
          placeholder=${t("Values, one per line")}
          .value=${live(this.listText)}
          @input=${change((event: Event) => (this.listText = valueOf(event)))}
        ></textarea>
        ${unit}`;
    }
    const inputs = (shape === "two" ? [t("From"), t("To")] : [t("Value")]).map((label, index) => {
      const value = this.operands[index] ?? "";
      const set = change((text: string) => (this.operands[index] = text));
      if (shape === "substring" || kind === "text" || kind === "verdict")
        return textInput(label, value, set, label);
      if (kind === "time") return timeInput(host, label, value, set);
      if (kind !== "flag") return numberInput(label, value, set);
      return segments(
        label,
        String(isTrue(value)),
        [
          ["true", t("Yes")],
          ["false", t("No")],
        ],
        set,
      );
    });
    return kind === "number" || kind === "duration"
      ? html`<div class="inline">${inputs}${unit}</div>`
      : inputs;
  }
}
