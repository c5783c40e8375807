import type { ColumnStyle } from "../../../engine/units/describe.js";
import type { CellValue } from "../../../model/cell.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import { decimalsFor, type Axis, type Details, type Range, type Rule } from "../../../ui/chart/figure.js";
import { keyLabel } from "../../../ui/labels.js";
import type { Showing } from "./kind.js";

/** A key's name, without the "(First)" that the line of attempts beside the title says for the whole chart. */
export function nameIn({ chart, fields, t }: Showing, key: MeasureKey): string {
  const isSaid = chart.attempts === "first" && key.aggregation_operator === "FIRST";
  return keyLabel(fields, isSaid ? { ...key, aggregation_operator: undefined } : key, t);
}

/** A key's values as a chart names, writes and bounds them. */
export class Quantity {
  readonly name: string;

  constructor(
    private readonly showing: Showing,
    readonly key: MeasureKey,
    readonly style: ColumnStyle,
  ) {
    this.name = nameIn(showing, key);
  }

  get axis(): Axis {
    const { name, style, key } = this;
    const { number_format, duration_unit } = key.formatting ?? {};
    return {
      title: this.unit ? `${name} (${this.unit})` : name,
      kind: style.kind === "time" || style.kind === "duration" ? style.kind : "number",
      whole: style.decimals === 0,
      format: (number_format ?? duration_unit) ? (value) => this.bare(value) : undefined,
    };
  }

  /** A tooltip's row of failures. Values that nothing judged have none, since a 0 would read as all passed. */
  failedRow(count: number, anyFailed: boolean): Details["rows"] {
    const { t, formatter } = this.showing;
    const { lsl, usl, limitsVary } = this.style;
    const isJudged = anyFailed || limitsVary || (lsl ?? usl) !== undefined;
    return isJudged ? [[t("Failed"), formatter.number(count)]] : [];
  }

  /** A recorded value, with its unit. */
  text(value: CellValue): string {
    const { t } = this.showing;
    if (value === null) return t("(blank)");
    if (this.style.kind === "verdict") return value ? t("Pass") : t("Fail");
    if (this.style.kind === "flag") return value ? t("Yes") : t("No");
    return this.withUnit(this.bare(value));
  }

  /** A mean, limit or other computed value: two places finer than the recorded ones, or else to six digits. */
  computed(value: number, withUnit = true): string {
    const { kind, decimals } = this.style;
    const rounded = kind === "time" || decimals !== undefined ? value : Number(value.toPrecision(6));
    const places = decimals === undefined ? undefined : decimals + (Math.abs(value) < 1000 ? 2 : 1);
    const text = this.bare(rounded, { ...this.style, decimals: places });
    return withUnit ? this.withUnit(text) : text;
  }

  /** A standard deviation. */
  spread(value: number): string {
    return this.withUnit(this.round(Number(value.toPrecision(4))));
  }

  /** A round value such as a bin's edge or a limit, with no more places than it has. */
  round(value: number): string {
    const isPlain = this.style.kind === "number" && !this.key.formatting?.number_format;
    return isPlain ? this.showing.formatter.stated(value, this.style) : this.bare(value);
  }

  /** `Max RPM: 9,000 – 9,500 rpm`, for a filter, which is read away from the chart and names its attempts itself. */
  rangeText([low, high]: Range): string {
    const { fields, t } = this.showing;
    return `${keyLabel(fields, this.key, t)}: ${this.span([low, high])}`;
  }

  span([low, high]: Range): string {
    return this.withUnit(`${this.round(low)} – ${this.round(high)}`);
  }

  /** Rounds a dragged range to digits that a chip can show in full. Undefined if no value can lie in it. */
  snap([low, high]: Range): Range | undefined {
    const { kind, decimals } = this.style;
    // Where all values have so many places, rounding inwards loses none.
    const isExact = decimals !== undefined && this.key.aggregation_operator !== "AVERAGE";
    if (!isExact && low === high && kind !== "time") return [low, high];
    const scale = kind === "time" ? 1e-3 : 10 ** (isExact ? decimals : decimalsFor((high - low) / 500));
    const [down, up] = [
      (value: number): number => Math.floor(Number((value * scale).toPrecision(15))),
      (value: number): number => Math.ceil(Number((value * scale).toPrecision(15))),
    ];
    const steps = isExact ? [up(low), down(high)] : [down(low), up(high)];
    const range = steps.map((step) => (kind === "time" ? step * 1000 : step / scale)) as Range;
    return range[0] <= range[1] ? range : undefined;
  }

  limits(
    axis: Rule["axis"],
    { lsl, usl }: { lsl?: number | null; usl?: number | null } = this.style,
  ): Rule[] {
    const { t } = this.showing;
    const rule = (value: number | null | undefined, style: Rule["style"], name: string): Rule[] =>
      value == null ? [] : [{ axis, value, style, name, text: this.round(value) }];
    return [...rule(lsl, "lower", t("LSL")), ...rule(usl, "upper", t("USL"))];
  }

  private get unit(): string | undefined {
    return this.style.kind === "number" ? this.style.unit : undefined;
  }

  private withUnit(text: string): string {
    return this.unit ? `${text} ${this.unit}` : text;
  }

  private bare(value: CellValue, style = this.style): string {
    return this.showing.formatter.value(value, style, this.key.formatting);
  }
}
