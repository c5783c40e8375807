// Brings a formula's operands side by side, in rows that are entries or units, and computes it.
import { dictionaryEntries } from "../../model/columns.js";
import { phrase, type Wording } from "../../model/execution/wording.js";
import type { Operand, Plan } from "../../model/formula/plan.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { isOverload } from "../../model/overload.js";
import { entriesOf } from "../entries.js";
import { relatedUnits } from "../genealogy.js";
import { unitCount } from "../links.js";
import { groupByOwner, identity, IntBuffer, isIdentity, type Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import { recordsOf, timeReader, type Records } from "../records.js";
import { KeyReader } from "../units/key-reader.js";
import { isRecorded } from "../without-value.js";
import { aggregateOf, compute, Texts } from "./operations.js";

/** What is known of a row's value. Of a formula's operands, the highest state is that of the row. */
const [MEASURED, UNMEASURED, UNCLEAR] = [0, 1, 2];

/** Parallel arrays. A value can be measured and still blank, as an overload is. */
interface Readings {
  values: Float64Array;
  states: Uint8Array;
  /** When the last of what went into each value was recorded. */
  times: Float64Array;
}

export interface Evaluation extends Readings {
  /** Each row's unit, and its entry if the plan has a process. */
  unit: Int32Array;
  entry?: Int32Array;
}

function noReadings(length: number): Readings {
  const blanks = (): Float64Array => new Float64Array(length).fill(NaN);
  return { values: blanks(), states: new Uint8Array(length).fill(UNMEASURED), times: blanks() };
}

const later = (a: number, b: number): number => (Number.isNaN(a) || b > a ? b : a);

/** Whether a row is an attempt at the calculated measure, even if it gave no number. */
export const isAttempt = ({ values, states }: Readings, row: number): boolean =>
  states[row] === MEASURED || !Number.isNaN(values[row]);

/** One computation of one calculated column. */
export class Evaluator {
  readonly texts = new Texts();
  /** Why values are blank although they were measured, by operand. */
  readonly faults = new Map<string, Wording>();

  constructor(private readonly plant: Plant) {}

  evaluate(plan: Plan): Evaluation {
    const byEntry = plan.operands.map((operand) => this.entryLists(plan, operand));
    const { unit, entry } = this.rowsOf(plan, byEntry);
    const states = new Uint8Array(unit.length);
    const times = new Float64Array(entry ? 0 : unit.length).fill(NaN);
    const columns = plan.operands.map((operand, index) => {
      const lists = byEntry[index];
      const readings =
        lists && "key" in operand
          ? this.inEntries(operand.key, lists, entry!)
          : this.paired(plan.componentId, operand, unit);
      for (let row = 0; row < unit.length; row++) states[row] = Math.max(states[row], readings.states[row]);
      for (let row = 0; row < times.length; row++) times[row] = later(times[row], readings.times[row]);
      if (readings.states.includes(UNCLEAR)) this.reportUnclear(plan, operand, lists !== undefined);
      return readings.values;
    });
    const values = compute(plan.expression, columns, unit.length, this.texts);
    for (let row = 0; row < values.length; row++) if (states[row] === UNCLEAR) values[row] = NaN;
    return { values, states, times, unit, entry };
  }

  private reportUnclear({ componentId }: Plan, { text }: Operand, isInEntry: boolean): void {
    if (this.faults.has(text)) return;
    const { name } = this.plant.fields.component(componentId);
    const wording = isInEntry
      ? phrase("It is blank where an entry has more or fewer values of {text} than of the other measures.", {
          text,
        })
      : phrase(
          "It is blank where one {name} has several values of {text}. Write {example}, or calculate it for each of another component.",
          { name, text, example: `avg(${text})` },
        );
    this.faults.set(text, wording);
  }

  /** Each entry's records, for an operand that is paired within entries. */
  private entryLists({ processId }: Plan, operand: Operand): Lists | undefined {
    if (processId === undefined || !("key" in operand) || operand.key.aggregation_operator) return undefined;
    const field = this.plant.fields.fieldOf(operand.key);
    if (!field.process) return undefined;
    const { entry } = recordsOf(this.plant, field);
    const entries = this.plant.table("entries", processId).length;
    return groupByOwner(entry ?? identity(entries), entries);
  }

  /** An entry that holds several readings of a measure has a row for each. */
  private rowsOf(
    { componentId, processId }: Plan,
    byEntry: (Lists | undefined)[],
  ): Pick<Evaluation, "unit" | "entry"> {
    if (processId === undefined) return { unit: identity(unitCount(this.plant, componentId)) };
    const { unit } = entriesOf(this.plant, processId);
    const offsets = byEntry.flatMap((lists) => (lists ? [lists.offsets] : []));
    const rows = new IntBuffer();
    for (let entry = 0; entry < unit.length; entry++) {
      let count = 1;
      for (const each of offsets) count = Math.max(count, each[entry + 1] - each[entry]);
      for (; count > 0; count--) rows.push(entry);
    }
    if (rows.length === unit.length) return { unit, entry: identity(unit.length) };
    const entry = rows.finish();
    return { unit: entry.map((each) => unit[each]), entry };
  }

  /** Turns a field's values into the formula's: an overload is a blank, and text is coded anew. */
  private converter({ dictionary }: Pick<Records, "dictionary">): (value: number) => number {
    if (!dictionary) return (value) => (isOverload(value) ? NaN : value);
    const codes = dictionaryEntries(dictionary).map((text) => this.texts.code(text));
    return (code) => codes[code] ?? NaN;
  }

  /** Several readings in one entry pair in their order, and a single one goes with each of them. */
  private inEntries(key: MeasureKey, { offsets, items }: Lists, entry: Int32Array): Readings {
    const records = recordsOf(this.plant, this.plant.fields.fieldOf(key));
    const convert = this.converter(records);
    const { values, states, times } = noReadings(entry.length);
    for (let row = 0, first = 0; row < entry.length; row++) {
      if (entry[row] !== entry[first]) first = row;
      const count = offsets[entry[row] + 1] - offsets[entry[row]];
      if (count === 0) continue;
      if (count > 1 && entry[first + count] === entry[row]) {
        states[row] = UNCLEAR;
        continue;
      }
      const record = items[offsets[entry[row]] + (count > 1 ? row - first : 0)];
      values[row] = convert(records.values[record]);
      if (isRecorded(records, record)) states[row] = MEASURED;
    }
    return { values, states, times };
  }

  /** A key's value for each unit of its own component, as the grid shows it. */
  private ofKey(componentId: string, key: MeasureKey): Readings {
    const reader = new KeyReader(this.plant, componentId, key);
    const convert = this.converter(reader);
    const timeOf = timeReader(this.plant, reader.records);
    const readings = noReadings(unitCount(this.plant, componentId));
    const { offsets, items } = reader.records.byUnit;
    // An extreme is known only after the last attempt.
    const isOfAll = key.aggregation_operator === "MIN" || key.aggregation_operator === "MAX";
    for (let unit = 0; unit < readings.values.length; unit++) {
      // A unit is the first of its own members.
      reader.read(unit, reader.members.offsets[unit]);
      readings.values[unit] = convert(reader.value);
      if (reader.record < 0) continue;
      readings.states[unit] = MEASURED;
      readings.times[unit] = timeOf(isOfAll ? items[offsets[unit + 1] - 1] : reader.record);
    }
    return readings;
  }

  /** A plan's value for each unit: that of its latest attempt. */
  private ofPlan(plan: Plan): Readings {
    const rows = this.evaluate(plan);
    if (!rows.entry) return rows;
    const { attempt } = entriesOf(this.plant, plan.processId!);
    const { timestamp } = this.plant.table("entries", plan.processId!);
    const readings = noReadings(unitCount(this.plant, plan.componentId));
    const latest = new Int32Array(readings.values.length);
    rows.entry.forEach((entry, row) => {
      const unit = rows.unit[row];
      if (unit < 0 || !isAttempt(rows, row) || attempt[entry] < latest[unit]) return;
      latest[unit] = attempt[entry];
      readings.values[unit] = rows.values[row];
      readings.states[unit] = MEASURED;
      readings.times[unit] = timestamp?.[entry] ?? NaN;
    });
    return readings;
  }

  /** An operand's value for each unit of its own component. */
  private ofOperand(operand: Operand): Readings {
    if ("key" in operand) return this.ofKey(operand.componentId, operand.key);
    const members = this.ofPlan(operand.of);
    const { offsets, items } = relatedUnits(this.plant, operand.componentId, operand.of.componentId);
    const readings = noReadings(offsets.length - 1);
    for (let unit = 0; unit < offsets.length - 1; unit++) {
      const values: number[] = [];
      for (let slot = offsets[unit]; slot < offsets[unit + 1]; slot++) {
        values.push(members.values[items[slot]]);
        readings.times[unit] = later(readings.times[unit], members.times[items[slot]]);
        if (isAttempt(members, items[slot])) readings.states[unit] = MEASURED;
      }
      readings.values[unit] = aggregateOf(operand.aggregate, values);
    }
    return readings;
  }

  /** For each unit of `from`, the one value that its relatives in `to` have. */
  private across(from: string, to: string, partners: Readings): Readings {
    const { offsets, items } = relatedUnits(this.plant, from, to);
    const { values, states, times } = noReadings(offsets.length - 1);
    for (let unit = 0; unit < values.length; unit++) {
      for (let slot = offsets[unit]; slot < offsets[unit + 1]; slot++) {
        const partner = items[slot];
        const isUnclear = partners.states[partner] === UNCLEAR;
        if (!isUnclear && !isAttempt(partners, partner)) continue;
        const differs = states[unit] !== UNMEASURED && !Object.is(values[unit], partners.values[partner]);
        states[unit] = isUnclear || differs || states[unit] === UNCLEAR ? UNCLEAR : MEASURED;
        values[unit] = partners.values[partner];
        times[unit] = later(times[unit], partners.times[partner]);
      }
    }
    return { values, states, times };
  }

  /** An operand's value for each row, whose units are of the component `home`. */
  private paired(home: string, operand: Operand, units: Int32Array): Readings {
    const { componentId, via } = operand;
    let own = this.ofOperand(operand);
    if (via !== undefined) own = this.across(via, componentId, own);
    if (home !== componentId) own = this.across(home, via ?? componentId, own);
    if (isIdentity(units) && units.length === own.values.length) return own;
    const readings = noReadings(units.length);
    for (let row = 0; row < units.length; row++) {
      if (units[row] < 0) continue;
      readings.values[row] = own.values[units[row]];
      readings.states[row] = own.states[units[row]];
    }
    return readings;
  }
}
