import type { Catalog } from "./catalog.js";
import type { MeasuresError } from "./errors.js";
import { FieldIndex } from "./field-index.js";
import { withCalculatedColumns } from "./formula/columns.js";
import { withTrialLimits } from "./trial-limits.js";

/** A formula, with how its results are named and judged. */
export interface CalculatedColumn {
  formula: string;
  /** The default is its reference. */
  name?: string;
  unit?: string;
  lsl?: number;
  usl?: number;
  /** The component whose units each get a value. The default follows from the formula. */
  component?: string;
}

/** Limits to try in place of a measure's own. A side that is left out stays, and null removes it. */
export interface TrialLimits {
  lsl?: number | null;
  usl?: number | null;
}

/** What the user lays over the source, by reference. It is JSON as it was given, so each layer checks its own part. */
export interface Overlay {
  calculated: Record<string, string | CalculatedColumn>;
  limits: Record<string, TrialLimits>;
}

export const NO_OVERLAY: Overlay = { calculated: {}, limits: {} };

/** Makes a new catalog from the one below. What is wrong is reported and left out. */
type CatalogLayer = (
  below: FieldIndex,
  overlay: Overlay,
  report: (problem: MeasuresError) => void,
) => Catalog;

/** Lowest first. The tables of each are made in `engine/overlay.ts`. */
const CATALOG_LAYERS: [keyof Overlay, CatalogLayer][] = [
  ["calculated", withCalculatedColumns],
  ["limits", withTrialLimits],
];

export interface OverlaidFields {
  fields: FieldIndex;
  /** The layers that are in use, lowest first. */
  layers: { name: keyof Overlay; fields: FieldIndex; problems: MeasuresError[] }[];
}

/** The page and the worker both do this, so they agree on the fields whenever they agree on the catalog. */
export function overlayFields(source: FieldIndex, overlay: Overlay): OverlaidFields {
  const layers: OverlaidFields["layers"] = [];
  let fields = source;
  for (const [name, lay] of CATALOG_LAYERS) {
    if (Object.keys(overlay[name]).length === 0) continue;
    const problems: MeasuresError[] = [];
    const catalog = lay(fields, overlay, (problem) => problems.push(problem));
    fields = new FieldIndex(catalog, fields);
    layers.push({ name, fields, problems });
  }
  return { fields, layers };
}
