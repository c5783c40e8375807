import { Calendar } from "../model/calendar.js";
import type { MemberValue } from "../model/cell.js";
import { packDictionary } from "../model/columns.js";
import {
  alternativesOf,
  resolveCondition,
  type FilterByInput,
  type MeasureFilterCondition,
} from "../model/conditions.js";
import { badRequest } from "../model/errors.js";
import type { FieldIndex } from "../model/field-index.js";
import { resultKind } from "../model/keys.js";
import { keyId, type MeasureKey } from "../model/measure-key.js";
import type { Settings } from "../model/settings.js";
import type { UniqueIdentifierWithMeasures } from "../model/unit-with-measures.js";
import { findsBlanks, slotTest, type MemberCells } from "../model/value-test.js";

/** What a unit was read from. Its public shape lacks the catalog and the time zone that a condition needs. */
interface UnitOrigin {
  fields: FieldIndex;
  settings: Settings;
  keys: MeasureKey[];
  /** Null for a key that failed to load. */
  cells: (MemberValue[] | null)[];
}

const ORIGIN = Symbol("origin");
type ReadUnit = UniqueIdentifierWithMeasures & { [ORIGIN]?: () => UnitOrigin };

/** The origin is kept in a function, which a framework's reactive proxy passes on as it is. */
export function withOrigin(
  unit: UniqueIdentifierWithMeasures,
  origin: UnitOrigin,
): UniqueIdentifierWithMeasures {
  return Object.defineProperty(unit, ORIGIN, { value: () => origin });
}

function memberCells(fields: FieldIndex, key: MeasureKey, members: MemberValue[]): MemberCells {
  const field = fields.fieldOf(key);
  const kind = resultKind(field, key);
  const texts = members.flatMap(({ value }) => (typeof value === "string" ? value : []));
  const codes = new Map(texts.map((text, code) => [text, code]));
  return {
    field,
    kind,
    dictionary: kind === "text" ? packDictionary(texts) : undefined,
    values: Float64Array.from(members, ({ value }) =>
      typeof value === "string" ? codes.get(value)! : (value ?? NaN),
    ),
    verdicts: Int8Array.from(members, ({ verdict }) => (verdict ? Number(verdict === "PASS") : -1)),
    failedEarlier: Uint8Array.from(members, ({ failedEarlier }) => Number(failedEarlier)),
  };
}

/** Whether a unit that `readUnits` gave passes a condition on one of its keys, as it would in `filterBy`. */
export function testFilter(input: FilterByInput, unit: UniqueIdentifierWithMeasures): boolean {
  const origin = (unit as ReadUnit | undefined)?.[ORIGIN]?.();
  if (!origin)
    throw badRequest("testFilter takes a condition and a unit as readUnits gave it, not a copy.", "unit");
  // Each is tested, so that a missing key is an error for every unit alike.
  const alternatives = alternativesOf(resolveCondition(origin.fields, input));
  return alternatives.map((condition) => meets(origin, condition)).includes(true);
}

function meets(origin: UnitOrigin, condition: MeasureFilterCondition): boolean {
  const { fields, settings, keys } = origin;
  const members = origin.cells[keys.findIndex((key) => keyId(key) === keyId(condition.key))];
  if (!members) {
    const { reference } = fields.fieldOf(condition.key);
    throw badRequest(
      `The unit has no values for this key of "${reference}". Load the key before readUnits.`,
      "key",
    );
  }
  const calendar = new Calendar(settings);
  const cells = memberCells(fields, condition.key, members);
  const passes = slotTest({ calendar, settings }, cells, condition);
  const needsAll = condition.match === "all";
  if (members.length === 0) return !needsAll && findsBlanks(cells, condition);
  const slots = [...members.keys()];
  return needsAll ? slots.every(passes) : slots.some(passes);
}
