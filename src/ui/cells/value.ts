import { html, nothing } from "lit";
import type { BlankReason, CellValue, UnitRef, ValueDetails, Verdict } from "../../model/cell.js";
import { schemeColors } from "../format-colors.js";
import { icon } from "../icons.js";
import { BLANK_REASONS } from "../labels.js";
import type { MeasuresElement } from "../measures-element.js";
import { phrase } from "../translate.js";
import { renderReference, selectUnit, unitButton } from "./references.js";
import { valueLabel, VERDICT_NAMES, type Look, type Wording } from "./text.js";

/** A `MemberValue` or an `Attempt`. */
export interface ShownValue extends ValueDetails {
  value: CellValue;
  verdict: Verdict | null;
  member?: UnitRef;
  blank?: BlankReason;
}

/** Short enough for a narrow cell. The whole reason is the tooltip. */
export const SHORT_REASONS: Record<BlankReason, string> = {
  NO_PART: phrase("no part"),
  NOT_RUN: phrase("not run"),
  NO_VALUE: phrase("no value"),
  OUTSIDE_WINDOW: phrase("out of window"),
  LOADING: phrase("loading"),
  LOAD_FAILED: phrase("not loaded"),
};

/** Statuses are the customer's own words. The usual ones get a tone. */
const TONES: [RegExp, string][] = [
  [/^(complete|done|pass|ok|good|shipped|released|active|linked)/i, "pass"],
  [/^(defect|fail|scrap|reject|nok|bad)/i, "fail"],
  [/^(rework|hold|on.hold|quarantin|blocked|removed)/i, "warning"],
];

export const statusTone = (status: string): string | undefined =>
  TONES.find(([pattern]) => pattern.test(status))?.[1];

export function renderBlank({ t }: Wording, reason: BlankReason, isShort = false): unknown {
  const text = t(BLANK_REASONS[reason]);
  return html`<span class="text blank" title=${text}>${isShort ? t(SHORT_REASONS[reason]) : text}</span>`;
}

/** A tick or a cross, so that a verdict never rests on colour. Without a verdict it only keeps the place. */
export function renderMark({ t }: Wording, verdict: Verdict | null): unknown {
  const name = verdict ? t(VERDICT_NAMES[verdict]) : nothing;
  // prettier-ignore
  return html`<span class="mark ${verdict?.toLowerCase()}" role=${verdict ? "img" : nothing} aria-label=${name}></span>`;
}

export function renderVerdict(wording: Wording, verdict: Verdict | null): unknown {
  if (!verdict) return "";
  // prettier-ignore
  return html`<span class="badge ${verdict.toLowerCase()}">${icon(verdict === "PASS" ? "check" : "close")}${wording.t(VERDICT_NAMES[verdict])}</span>`;
}

/** One value of any type, without its unit or its verdict's mark. Put it in an element of class `value`. */
export function renderValue(host: MeasuresElement, shown: ShownValue, look: Look): unknown {
  const { value, member } = shown;
  const { type, style, formatting } = look;
  const isText = style.kind === "text";
  if (isText && ["IMAGE", "FILE", "LINK"].includes(type) && (value ?? shown.fileId ?? shown.href))
    return renderReference(host, shown, look);
  if (value === null) return renderBlank(host, shown.blank ?? "NO_VALUE", look.inTable);
  if (style.kind === "verdict") return renderVerdict(host, value ? "PASS" : "FAIL");
  const label = valueLabel(host, value, look);
  if (style.kind === "flag")
    return html`<span class="checkbox" role="img" aria-label=${label}>${value ? icon("check") : ""}</span>`;
  if (isText && (type === "STATUS" || type === "LINK_STATUS")) {
    const tone = statusTone(label);
    return html`<span class="text badge status ${tone}">${label}</span>`;
  }
  if (isText && type === "IDENTIFIER" && member)
    return unitButton(label, look, () => selectUnit(host, member));
  if (style.kind === "number" && formatting?.number_format?.includes("[")) {
    const { color, backgroundColor } = schemeColors(
      host.formatter.pattern(value as number, formatting.number_format),
    );
    // prettier-ignore
    return html`<span class="text" .style=${`color:${color ?? ""};background-color:${backgroundColor ?? ""}`}>${label}</span>`;
  }
  return html`<span class="text">${label}</span>`;
}
