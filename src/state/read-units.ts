import type { MemberHistory } from "../engine/units/read-units.js";
import { valueText, type Attempt, type ValueStyle, type Verdict } from "../model/cell.js";
import { badRequest } from "../model/errors.js";
import type { ValueKind } from "../model/field.js";
import type { Formatter } from "../model/format.js";
import { keyResources, sourceKind } from "../model/keys.js";
import type { MeasureKey } from "../model/measure-key.js";
import { isoTime } from "../model/time-zone.js";
import type {
  MeasureValue,
  MeasureValuesWithAggregation,
  UnitMeasure,
  UnitPage,
} from "../model/unit-with-measures.js";
import type { MeasuresStore } from "./store.js";
import { withOrigin } from "./test-filter.js";

const isPass = (verdict: Verdict | null): boolean | null => verdict && verdict === "PASS";

function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

function measureValue(key: MeasureKey, kind: ValueKind, unitId: string, attempt: Attempt): MeasureValue {
  const { value, verdict, time, entry, fileId, bucketName, ...details } = attempt;
  const timestamp = isoTime(time);
  const isBoolean = kind === "flag" || kind === "verdict";
  const typed =
    value === null ? null : isBoolean ? value === 1 : kind === "time" ? valueText(value, kind) : value;
  return withoutUndefined({
    uniqueIdentifierId: unitId,
    timestamp,
    data: withoutUndefined({
      value: typed,
      is_pass: isPass(verdict),
      ...details,
      file_id: fileId,
      bucket_name: bucketName,
    }),
    processEntry: entry && {
      id: entry.id,
      process_id: key.process_id!,
      unique_identifier_id: unitId,
      timestamp,
      attempt: entry.attempt,
      station: entry.station,
      operator: entry.operator,
      cycle_time: entry.cycleTime,
      is_pass: isPass(entry.verdict),
    },
  });
}

function unitMeasure(
  key: MeasureKey,
  kind: ValueKind,
  style: ValueStyle,
  members: MemberHistory[],
  formatter: Formatter,
): UnitMeasure {
  const describe = ({
    member,
    value,
    verdict,
    history,
    fileId,
    bucketName,
    href,
  }: MemberHistory): MeasureValuesWithAggregation => ({
    values: history.map((attempt) => measureValue(key, kind, member.id, attempt)),
    aggregation: withoutUndefined({
      value: valueText(value, style.kind),
      formattedValue: formatter.value(value, style, key.formatting),
      tag: verdict,
      fileId,
      bucketName,
      href,
    }),
  });
  const blanks = members.filter(({ blank, verdict }) => blank && !verdict);
  const valued = members.filter(({ blank, verdict }) => !blank || verdict);
  return {
    key,
    valuesByIdentifier: Object.fromEntries(valued.map((value) => [value.member.id, describe(value)])),
    blanksByIdentifier: Object.fromEntries(blanks.map(({ member, blank }) => [member.id, blank!])),
    ...(valued.length === 0 && { blank: blanks[0]?.blank ?? "NO_PART" }),
  };
}

/** Waits for the keys' data. A key that failed to load is blank, and leaves the others as they are. */
export async function readUnits(store: MeasuresStore, offset = 0, limit = Infinity): Promise<UnitPage> {
  if (!(Number.isInteger(offset) && offset >= 0 && limit >= 0)) {
    throw badRequest(`readUnits takes an offset and a limit of 0 or more, not ${offset} and ${limit}.`);
  }
  const fields = await store.ready().catch((error) => {
    if (store.state.status !== "empty") throw error;
  });
  if (!fields) return { total: 0, uniqueIdentifiersWithMeasures: [] };
  const { keys, sortBy, componentId, formatter, settings } = store.state;
  const scope = store.scope();
  await Promise.allSettled(
    keys.flatMap((key) => keyResources(fields, componentId, key)).map((resource) => store.load(resource)),
  );
  const { total, styles, units } = await store.query("units.read", { scope, sortBy, keys, offset, limit });
  const kinds = keys.map((key) => sourceKind(fields.fieldOf(key), key));
  const uniqueIdentifiersWithMeasures = units.map(({ unit, genealogy, cells }) =>
    withOrigin(
      {
        ...unit,
        genealogy,
        measures: cells.map((members, index): UnitMeasure =>
          members
            ? unitMeasure(keys[index], kinds[index], styles[index]!, members, formatter)
            : { key: keys[index], valuesByIdentifier: {}, blanksByIdentifier: {}, blank: "LOAD_FAILED" },
        ),
      },
      { fields, settings, keys, cells },
    ),
  );
  return { total, uniqueIdentifiersWithMeasures };
}
