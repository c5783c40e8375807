// Names a control chart's points by what they hold, since their numbers change with every filter.
import { badRequest } from "../../model/errors.js";
import { isRecord } from "../../model/plain.js";
import { numberOrNull } from "../entries.js";
import { rowsWithText, rowWithId } from "../history/locate.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import { recordsOf, timeReader, type Records } from "../records.js";
import { unitRef } from "../units/describe.js";
import { stageAt, type ChartPoints } from "./control-points.js";
import { checkList, checkNumber } from "./options.js";

/** Each id of a reading costs a search among all units. */
const MOST_IDS = 500;

/** `repeat` tells apart a unit's readings of one time, or of none. */
interface ReadingId {
  unit: string;
  time: number | null;
  repeat: number;
}

interface SubgroupId {
  subgroup: string;
  /** Set where the stages are a field's values, each of which can have a subgroup of this name. */
  stage?: string | null;
}

/** For each record, how many of its unit's come before it with the same time. One unit may have them all. */
function repeatsOf(plant: Plant, { field }: Records): Int32Array {
  return plant.recent(["repeats", field.id], () => {
    const records = recordsOf(plant, field);
    const { items } = records.byUnit;
    const timeOf = timeReader(plant, records);
    const repeats = new Int32Array(records.length);
    for (let slot = 1; slot < items.length; slot++) {
      const record = items[slot];
      const before = items[slot - 1];
      if (records.unit[record] === records.unit[before] && Object.is(timeOf(record), timeOf(before)))
        repeats[record] = repeats[before] + 1;
    }
    return repeats;
  });
}

function subgroupId(points: ChartPoints, point: number): SubgroupId {
  const stage = points.areStagesByField ? points.stages[stageAt(points, point)].label : undefined;
  return { subgroup: points.groups.nameOf!(point), stage };
}

/** A subgroup of a field's value is named by that value, and any other point by its first reading. */
export function idOf(plant: Plant, points: ChartPoints, point: number): string {
  const { groups, series } = points;
  if (groups.nameOf) return JSON.stringify(subgroupId(points, point));
  const { records } = series;
  const record = groups.items[groups.offsets[point]];
  const unit = records.unit[record];
  const time = numberOrNull(timeReader(plant, records)(record));
  const id: ReadingId = {
    unit: unitRef(plant, records.field.component.id, unit).identifier,
    time,
    repeat: repeatsOf(plant, records)[record],
  };
  return JSON.stringify(id);
}

function readId(text: string): ReadingId | SubgroupId {
  try {
    const id: unknown = JSON.parse(text);
    if (isRecord(id) && typeof (id.unit ?? id.subgroup) === "string")
      return id as unknown as ReadingId | SubgroupId;
  } catch {
    // It is refused below, with all else that is no id.
  }
  throw badRequest(`exclude takes the numbers or ids of points, not ${JSON.stringify(text)}.`, "exclude");
}

function recordsNamed(plant: Plant, records: Records, { unit, time, repeat }: ReadingId): number[] {
  const { id, identifier } = plant.table("instances", records.field.component.id);
  const named = identifier ? rowsWithText(identifier, unit, false) : [];
  const rows = named.length ? named : [rowWithId(id, unit)].filter((row) => row >= 0);
  const [timeOf, repeats] = [timeReader(plant, records), repeatsOf(plant, records)];
  const isNamed = (record: number): boolean =>
    repeats[record] === repeat && numberOrNull(timeOf(record)) === time;
  return rows.flatMap((row) => listAt(records.byUnit, row).find(isNamed) ?? []);
}

/** The excluded points, each with the item of `exclude` that names it. An id whose point is not here names none. */
export function excludedPoints(
  plant: Plant,
  points: ChartPoints,
  exclude: (number | string)[] | undefined,
): Map<number, number | string> {
  const { groups, series, sizes } = points;
  const items = checkList(exclude, "exclude") ?? [];
  if (items.filter((item) => typeof item === "string").length > MOST_IDS)
    throw badRequest(`exclude takes at most ${MOST_IDS} ids.`, "exclude");
  const excluded = new Map<number, number | string>();
  const byRecord = new Map<number, string>();
  const subgroups: (SubgroupId & { item: string })[] = [];
  for (const item of items) {
    if (typeof item !== "string") {
      if (checkNumber(item, "exclude", "count")! <= sizes.length) excluded.set(item - 1, item);
      continue;
    }
    const id = readId(item);
    if ("subgroup" in id) subgroups.push({ ...id, item });
    else for (const record of recordsNamed(plant, series.records, id)) byRecord.set(record, item);
  }
  for (let point = 0; byRecord.size > 0 && point < sizes.length; point++) {
    for (let slot = groups.offsets[point]; slot < groups.offsets[point + 1]; slot++) {
      const item = byRecord.get(groups.items[slot]);
      if (item) excluded.set(point, item);
    }
  }
  for (let point = 0; subgroups.length > 0 && groups.nameOf && point < sizes.length; point++) {
    const own = subgroupId(points, point);
    const found = subgroups.find(
      ({ subgroup, stage }) => subgroup === own.subgroup && (stage === undefined || stage === own.stage),
    );
    if (found) excluded.set(point, found.item);
  }
  return excluded;
}
