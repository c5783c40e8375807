// Finds the rule breaks that came with new data. Whether a reading is new is told from all of the measure's
// records, so that no filter, option or moving limit can make an old one look new.
import { numberOrNull } from "../entries.js";
import type { Plant } from "../plant.js";
import { decodeValue, recordsOf, timeReader } from "../records.js";
import type { Field } from "../../model/field.js";
import { unitRef } from "../units/describe.js";
import { idOf } from "./control-ids.js";
import type { ChartPoints } from "./control-points.js";
import { entryOrder } from "./series.js";

/** A reading that arrives late is noticed if its time is among those of so many of the latest. */
const REMEMBERED = 10_000;

/** What a chart has seen. The page keeps it and sends it back, so that it outlives a worker. */
export interface Seen {
  /** The time and value of each of the latest records, as a JSON list: one text is far quicker to send than many. */
  latest: string;
  /** How many records come before those. */
  earlier: number;
  /** The times of the first and last of `latest`. */
  from: number | null;
  to: number | null;
  /** The ids of subgroups that broke a rule. They may go on growing, and are not news again. */
  flagged: string[];
}

interface Arrivals {
  /** 1 for each of the latest records, and 2 for each that is new. */
  recency: Uint8Array;
  seen: Omit<Seen, "flagged">;
}

const LATEST = 1;
const NEW = 2;

function arrivalsSince(plant: Plant, field: Field, before: Seen | null): Arrivals {
  const records = recordsOf(plant, field);
  const order = entryOrder(plant, field);
  const timeOf = timeReader(plant, records);
  const timeAt = (place: number): number | null => (order.length ? numberOrNull(timeOf(order[place])) : null);
  // Serial numbers are a last resort: a table that has none numbers its rows, which slide.
  const printAt = (place: number): string => {
    const record = order[place];
    const when = timeAt(place) ?? unitRef(plant, field.component.id, records.unit[record]).identifier;
    return `${when} ${decodeValue(records.values[record], records.dictionary)}`;
  };
  const firstFrom = (time: number | null, otherwise: number): number => {
    if (time === null) return otherwise;
    let place = order.length;
    while (place > 0 && timeOf(order[place - 1]) >= time) place--;
    return place;
  };

  const { recency: unchanged, seen } = plant.recent(["latest records", field.id], (): Arrivals => {
    // Read again in here, so that new data outdates the answer.
    const recency = new Uint8Array(recordsOf(plant, field).length);
    const cut = Math.max(0, entryOrder(plant, field).length - REMEMBERED);
    const earlier = cut && firstFrom(timeAt(cut), cut);
    const prints: string[] = [];
    for (let place = earlier; place < order.length; place++) {
      recency[order[place]] = LATEST;
      prints.push(printAt(place));
    }
    const latest = JSON.stringify(prints);
    return { recency, seen: { latest, earlier, from: timeAt(earlier), to: timeAt(order.length - 1) } };
  });
  if (!before || before.latest === seen.latest) return { recency: unchanged, seen };

  const recency = unchanged.slice();
  const prints: string[] = JSON.parse(before.latest);
  const unmatched = new Map<string, number>();
  for (const print of prints) unmatched.set(print, (unmatched.get(print) ?? 0) + 1);
  const start = before.earlier && firstFrom(before.from, before.earlier);
  const unseen: number[] = [];
  for (let place = start; place < order.length; place++) {
    const print = printAt(place);
    const left = unmatched.get(print);
    if (left) unmatched.set(print, left - 1);
    else unseen.push(order[place]);
  }
  // With nothing in common, this may be other data altogether. Then only what is later counts as new.
  const isUnrelated = prints.length > 0 && unseen.length === order.length - start;
  for (const record of unseen) if (!isUnrelated || timeOf(record) > (before.to ?? NaN)) recency[record] = NEW;
  return { recency, seen };
}

/** The flagged points that hold a reading which `before` had not seen. With null, watching begins and there are none. */
export function newBreaks(
  plant: Plant,
  points: ChartPoints,
  panels: { flags: Uint8Array }[],
  before: Seen | null,
): { broken: number[]; seen: Seen } {
  const { groups, series, sizes } = points;
  const { recency, seen } = arrivalsSince(plant, series.records.field, before);
  const flagged = new Set(before?.flagged);
  const canGrow = groups.nameOf !== undefined || groups.items.length > sizes.length;
  const broken: number[] = [];
  for (let point = 0; point < sizes.length; point++) {
    if (!panels[0].flags[point] && !panels[1]?.flags[point]) continue;
    let newest = 0;
    for (let slot = groups.offsets[point]; slot < groups.offsets[point + 1]; slot++)
      newest = Math.max(newest, recency[groups.items[slot]]);
    const id = canGrow && newest ? idOf(plant, points, point) : "";
    if (newest === NEW && !flagged.has(id)) broken.push(point);
    if (id) flagged.add(id);
  }
  return { broken, seen: { ...seen, flagged: [...flagged].slice(-REMEMBERED) } };
}
