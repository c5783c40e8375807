import { verdictOf, type CellValue, type Verdict } from "../../model/cell.js";
import type { Notice } from "../../model/errors.js";
import { spell, type Wording } from "../../model/execution/wording.js";
import { fieldResources } from "../../model/field.js";
import { NO_OVERLAY, type Overlay } from "../../model/overlay.js";
import { overlayPlant } from "../overlay.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { decodeValue, recordsOf } from "../records.js";
import { fieldStyle, unitRef, type ColumnStyle } from "../units/describe.js";
import { calculatedTables } from "./tables.js";

const PREVIEW_ROWS = 4;

/** Of all attempts, whatever the filters. */
export interface FormulaPreview {
  rows: { identifier: string; value: CellValue; verdict: Verdict | null }[];
  style: ColumnStyle;
  /** How many values there are, how many of them fail, and how many rows have none. */
  count: number;
  failed: number;
  blank: number;
  faults: Wording[];
}

/** What a column would hold if these were the calculated columns. */
export function previewFormula(
  context: QueryContext,
  { calculated, reference }: Pick<Overlay, "calculated"> & { reference: string },
): FormulaPreview {
  const plant = overlayPlant(context.plant.source, { ...NO_OVERLAY, calculated });
  const field = plant.fields.get(reference);
  const { values, dictionary, verdicts, unit, length } = recordsOf(plant, field);
  const { faults, rowCount } = calculatedTables(plant, field);
  const rows: FormulaPreview["rows"] = [];
  let count = 0;
  let failed = 0;
  for (let record = 0; record < length; record++) {
    if (Number.isNaN(values[record]) || unit[record] < 0) continue;
    count++;
    if (verdicts![record] === 0) failed++;
    if (rows.length === PREVIEW_ROWS) continue;
    const { identifier } = unitRef(plant, field.component.id, unit[record]);
    rows.push({
      identifier,
      value: decodeValue(values[record], dictionary),
      verdict: verdictOf(verdicts![record]),
    });
  }
  return { rows, style: fieldStyle(plant, field), count, failed, blank: rowCount - count, faults };
}

/** What is amiss in the calculated columns whose tables are loaded. It is one notice, so that it goes with them. */
export function calculationFaults(plant: Plant): Notice {
  // The layer of calculated columns is the lowest.
  if (plant.below?.below) return calculationFaults(plant.below);
  const messages = plant.fields.all
    .filter((field) => field.dataset?.calculated && fieldResources(field).every((each) => plant.has(each)))
    .flatMap((field) =>
      calculatedTables(plant, field).faults.map((fault) => `${field.name}: ${spell(fault)}`),
    );
  return { id: "calculated", message: messages.join(" ") };
}
