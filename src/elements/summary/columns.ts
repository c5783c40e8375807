// The summary's columns. Those that say what to look at come first, so that a narrow box shows them without scrolling.
import { html } from "lit";
import type { SummaryRow } from "../../model/summary.js";
import { icon } from "../../ui/icons.js";
import type { CellView, CopiedValue } from "../../ui/table/model.js";
import { keepOrder } from "../../ui/text-order.js";
import { phrase } from "../../ui/translate.js";
import { warningText, warningTitle } from "../../ui/warnings.js";
import { CAPABLE } from "./ranking.js";
import { sparkline } from "./sparkline.js";
import { placesOf, pointText, processName, reasonText, shiftText, type Wording } from "./wording.js";

export interface SummaryColumn {
  /** Its name in the view. */
  id: string;
  title: string;
  width: number;
  isNumeric?: boolean;
  /** The first click on its header sorts the largest to the top. */
  startsDescending?: boolean;
  /** What is sorted and copied. Absent for a picture. */
  value?(row: SummaryRow, wording: Wording): CopiedValue;
  /** Without this, the cell shows the value. */
  view?(row: SummaryRow, wording: Wording): CellView;
}

const BLANK: CellView = { content: "–", className: "muted" };

const warningLines = ({ warnings }: SummaryRow, { t }: Wording): string =>
  warnings.map((warning) => warningText(warning, t)).join("\n");

function nameView(row: SummaryRow, wording: Wording): CellView {
  const { t } = wording;
  const warning = row.warnings.length
    ? html`<span class="doubt" role="img" aria-label=${t("Warnings")} title=${warningLines(row, wording)}
        >${icon("warning")}</span
      >`
    : "";
  return {
    className: "name",
    title: [row.name, processName(wording, row), row.error?.message ?? ""].join("\n").trim(),
    content: html`<span class="clip">${keepOrder(row.name)}</span>${warning}`,
  };
}

function failedView({ failed, judged }: SummaryRow, { t, formatter }: Wording): CellView {
  if (judged === null) return BLANK;
  if (!judged) return { content: t("Not judged"), className: "muted" };
  const share = (100 * failed!) / judged;
  const percent = share < 0.1 ? `<${formatter.number(0.1)}` : formatter.number(share, share < 100 ? 1 : 0);
  return {
    title: t("{failed} of {n} failed", { failed: failed!, n: judged }),
    content: html`<span class=${failed ? "bad" : ""}>${formatter.number(failed!)}</span>
      <span class="share muted">${failed ? `${percent}%` : ""}</span>`,
  };
}

function indexColumn(id: "cpk" | "ppk", title: string): SummaryColumn {
  const view = (row: SummaryRow, wording: Wording): CellView => {
    const index = row[id];
    if (index === null) return { ...BLANK, title: reasonText(wording, row) };
    return {
      content:
        index >= 100
          ? `>${wording.formatter.number(99)}`
          : wording.formatter.number(Number(index.toFixed(2)), 2),
      className: index < 1 ? "bad" : index < CAPABLE ? "doubt" : "",
      title: warningLines(row, wording),
    };
  };
  return { id, title, width: 62, isNumeric: true, value: (row) => row[id], view };
}

function amountColumn(id: "mean" | "stdev" | "lsl" | "usl", title: string): SummaryColumn {
  const view = (row: SummaryRow, wording: Wording): CellView => {
    const { formatter, t } = wording;
    const [value, decimals] = [row[id], placesOf(row)];
    const isLimit = id === "lsl" || id === "usl";
    if (value === null)
      return isLimit && row.reason === "LIMITS_CHANGED"
        ? { content: t("Changed"), className: "muted", title: reasonText(wording, row) }
        : BLANK;
    return {
      content: isLimit ? formatter.stated(value, { decimals }) : formatter.number(value, decimals),
      title: `${formatter.number(value)} ${row.unit ?? ""}`,
    };
  };
  return { id, title, width: 92, isNumeric: true, value: (row) => row[id], view };
}

function histogramView(row: SummaryRow, { t, formatter, fields }: Wording): CellView {
  const { histogram, error, name, min, max } = row;
  if (error) {
    const content = row.n === null ? t("Failed to load") : t("Mixed units");
    return { content, className: "bad", title: error.message };
  }
  const isNumeric = ["number", "duration"].includes(fields.get(row.field).kind);
  if (!histogram) return { content: isNumeric ? t("No values") : t("Pass/fail"), className: "muted" };
  return {
    content: sparkline(histogram, row, t("Distribution of {name}", { name })),
    title: `${formatter.number(min!)} – ${formatter.number(max!)} ${row.unit ?? ""}`,
  };
}

function shiftView(row: SummaryRow, wording: Wording): CellView {
  const { shift } = row;
  if (!shift) return {};
  const text = shiftText(wording, row, shift);
  return {
    className: "shift",
    title: text,
    content: html`<span role="img" aria-label=${text}
        >${icon(shift.after > shift.before ? "ascending" : "descending")}</span
      >
      ${pointText(wording, shift)}`,
  };
}

export const COLUMNS: SummaryColumn[] = [
  { id: "name", title: phrase("Measure"), width: 140, value: ({ name }) => name, view: nameView },
  {
    id: "failed",
    title: phrase("Failures"),
    width: 108,
    isNumeric: true,
    startsDescending: true,
    value: ({ failed, judged }) => (judged ? failed : null),
    view: failedView,
  },
  indexColumn("ppk", "Ppk"),
  indexColumn("cpk", "Cpk"),
  { id: "histogram", title: phrase("Histogram"), width: 112, view: histogramView },
  {
    id: "shift",
    title: phrase("Level shift"),
    width: 138,
    startsDescending: true,
    value: ({ shift }) => shift && (shift.time ?? shift.index),
    view: shiftView,
  },
  {
    id: "n",
    title: phrase("Count"),
    width: 78,
    isNumeric: true,
    startsDescending: true,
    value: ({ n }) => n,
    view: ({ n }, { formatter }) => (n === null ? BLANK : { content: formatter.number(n) }),
  },
  amountColumn("mean", phrase("Mean")),
  amountColumn("stdev", phrase("σ overall")),
  amountColumn("lsl", phrase("LSL")),
  amountColumn("usl", phrase("USL")),
  { id: "unit", title: phrase("Unit of measurement"), width: 134, value: ({ unit }) => unit },
  {
    id: "warnings",
    title: phrase("Warnings"),
    width: 150,
    value: ({ warnings, error }, { t }) =>
      error?.message ?? (warnings.map((warning) => warningTitle(warning, t)).join(", ") || null),
  },
  { id: "process", title: phrase("Process"), width: 130, value: (row, wording) => processName(wording, row) },
];

export function cellView(column: SummaryColumn, row: SummaryRow, wording: Wording): CellView {
  if (column.view) {
    const view = column.view(row, wording);
    return column.isNumeric ? { ...view, className: `end ${view.className ?? ""}` } : view;
  }
  const text = String(column.value!(row, wording) ?? "");
  const title = column.id === "warnings" && !row.error ? warningLines(row, wording) : text;
  return { content: keepOrder(text), title, className: "muted" };
}
