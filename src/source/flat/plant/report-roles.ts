// A plain table has no roles unless the page asks. A tester's report, though, has no units without them.
import { quote } from "../columns/cells.js";
import type { RawColumn, RawTable } from "../columns/table-builder.js";
import type { FieldRoles } from "../options.js";
import { means } from "../words.js";

/**
 * The guessed roles, if the table has one value per row and is laid out as only a report is: with the serial number in a
 * title block, with nominals and tolerances, or as JSON whose units and steps share a key.
 */
export function reportRoles({ columns }: RawTable, guess: () => FieldRoles): FieldRoles | undefined {
  const isSerialTitle = ({ origin, heading }: RawColumn): boolean =>
    origin === "title" && means(heading, "identifier");
  const isNominal = ({ level, stated, heading }: RawColumn): boolean =>
    !level && !stated && means(heading, "nominal");
  const hasClash = columns.some(({ namesakes }) => namesakes);
  if (!hasClash && !columns.some((column) => isSerialTitle(column) || isNominal(column))) return undefined;
  const fields = guess();
  const serials = columns.find(({ heading }) => heading === fields.identifier);
  if (!serials || !fields.value) return undefined;
  const isReport =
    isSerialTitle(serials) ||
    (hasClash && serials.origin === "outer") ||
    (fields.nominal !== undefined && columns.some(isNominal));
  return isReport ? fields : undefined;
}

export function reportMessage({ identifier, dataset, value }: FieldRoles): string {
  const [unit, measure, reading] = [identifier, dataset, value].map((heading) => quote(String(heading)));
  return `The table was read as a test report: ${unit} names the unit, and ${measure} the measure whose value is in ${reading}. To choose other roles, set fields, or fields="{}" for none.`;
}
