// A chart's edits as the view holds them. A view may come from a link, so nothing here is trusted.
import { readAttribute, readMeasure } from "../../model/execution/items.js";
import type { FieldIndex } from "../../model/field-index.js";
import { isRecord, readList, type ListInput } from "../../model/plain.js";
import type { ChartKey } from "./attributes.js";
import { KINDS } from "./kinds/index.js";
import { keyAttribute } from "./kinds/kind.js";
import { isDate, isPosition, type ChartOption, type OptionName } from "./options.js";
import { CHART_TYPES } from "./types.js";

export interface Edit {
  name: OptionName;
  value: unknown;
  /** The page's own setting when the edit was made. The edit holds only while that is the same. */
  basis?: string;
  /** The reference of the one measure that it holds for. */
  measure?: string;
}

export interface SavedEdits {
  edits: Edit[];
  /** Laid over the others, until the user goes back. */
  detour: Edit[];
}

/** Older edits than this many are forgotten. */
export const MAX_EDITS = 500;

/** How the kinds that read an option declare it. */
export const declarationsOf = (name: OptionName): ChartOption[] =>
  Object.values(KINDS).flatMap(({ options }) => (Object.hasOwn(options, name) ? options[name]! : []));

/** Throws where a field is not in the catalog. */
function fits(option: ChartOption, value: unknown, fields: FieldIndex): boolean {
  const items = (): unknown[] => readList(value as ListInput<unknown>, "");
  const isKey = (item: unknown): boolean => Boolean(keyAttribute(fields, item as ChartKey, ""));
  switch (option.takes) {
    case "field":
      return isKey(value);
    case "field or date":
      return [value].flat().every((start) => isDate(start) || isPosition(start)) || isKey(value);
    case "fields":
      return items().every(isKey);
    case "measures":
      return items().every((item) => readMeasure(fields, item));
    case "attributes":
      return items().every((item) => readAttribute(fields, item));
    case "choice":
      return typeof value === "string" && Object.hasOwn(option.values, value);
    case "choices":
      return items().every((item) => Object.hasOwn(option.values, String(item)));
    case "number":
      return Number.isFinite(value) || value === "none";
    case "date":
      return isDate(value);
    case "flag":
      return typeof value === "boolean";
    case "range":
      return Array.isArray(value) && value.length === 2;
    default:
      return option.takes === "data";
  }
}

/** Whether an edit names an option that users may change, with a value that the option takes. */
export function isUsable({ name, value }: Edit, fields: FieldIndex): boolean {
  if (name === "type") return typeof value === "string" && Object.hasOwn(CHART_TYPES, value);
  return declarationsOf(name).some((option) => {
    try {
      return value === null ? option.takes !== "attribute" : fits(option, value, fields);
    } catch {
      return false;
    }
  });
}

export function readSavedEdits(layout: unknown): SavedEdits {
  const read = (list: unknown): Edit[] =>
    Array.isArray(list)
      ? list.slice(-MAX_EDITS).filter((edit) => isRecord(edit) && typeof edit.name === "string")
      : [];
  const { edits, detour } = isRecord(layout) ? layout : ({} as Record<string, unknown>);
  return { edits: read(edits), detour: read(detour) };
}
