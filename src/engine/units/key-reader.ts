import { verdictByLimits, type BlankReason, type ValueDetails } from "../../model/cell.js";
import type { Dictionary } from "../../model/columns.js";
import type { Field, ValueKind } from "../../model/field.js";
import { keyResources, resultKind } from "../../model/keys.js";
import type { MeasureAggregationOperator, MeasureKey } from "../../model/measure-key.js";
import { isReading } from "../../model/overload.js";
import { denoise } from "../../model/rounding.js";
import { Sum } from "../../model/sum.js";
import { entriesOf } from "../entries.js";
import { everLinkedUnits, ownUnits, relatedUnits } from "../genealogy.js";
import type { Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import { detailsReader, limitReader, recordsOf, timeReader, type Records } from "../records.js";
import { valueUnits } from "../value-units.js";
import { isRecorded } from "../without-value.js";
import { boundReader, type BoundReader } from "./time-bounds.js";

type OnAttempt = (record: number, value: number) => void;

/**
 * Aggregates a key for one member of one row at a time. A member is named by its slot in `members`.
 * `read` leaves its answer in the reader's own fields, so that a million calls allocate nothing.
 */
export class KeyReader {
  readonly field: Field;
  readonly kind: ValueKind;
  readonly records: Records;
  readonly dictionary: Dictionary | undefined;
  /** Each row's members, as units of the field's component. */
  readonly members: Lists;
  /** Each record's unit of measurement, where the key's values are in several. */
  readonly unitCodes: Int32Array | undefined;
  readonly detailsOf: (record: number) => ValueDetails;
  /** The value is always that of one of the member's records, as it was recorded. */
  readonly picksRecord: boolean;

  value = NaN;
  verdict = -1;
  /** The record that gave the value; for a computed value the latest. -1 if there is none. */
  record = -1;
  attempts = 0;
  /** An attempt before `record` failed. */
  failedEarlier = false;

  private readonly operator: MeasureAggregationOperator;
  private readonly removedFrom: Int32Array | undefined;
  private readonly since: BoundReader | undefined;
  private readonly until: BoundReader | undefined;
  private readonly timeOf: (record: number) => number;
  private readonly lslOf: (record: number) => number;
  private readonly uslOf: (record: number) => number;
  private readonly sum = new Sum();
  private excluded = 0;

  constructor(
    private readonly plant: Plant,
    componentId: string,
    readonly key: MeasureKey,
  ) {
    plant.require(keyResources(plant.fields, componentId, key));
    const field = (this.field = plant.fields.fieldOf(key));
    this.kind = resultKind(field, key);
    this.operator = key.aggregation_operator ?? "LATEST";
    this.records = recordsOf(plant, field);
    this.dictionary = this.kind === "text" ? this.records.dictionary : undefined;
    if (field.component.id === componentId && !field.process) {
      // A row's own serial number or status is not also that of relatives of the same component.
      this.members = ownUnits(plant, componentId);
    } else if (field.property === "link_status") {
      const linked = (this.members = everLinkedUnits(plant, componentId, field.component.id));
      this.removedFrom = linked.removedFrom;
    } else {
      this.members = relatedUnits(plant, componentId, field.component.id);
    }
    const readerOf = (bound: MeasureKey): KeyReader => new KeyReader(plant, componentId, bound);
    this.since = boundReader(plant, field, key, "since", readerOf);
    this.until = boundReader(plant, field, key, "until", readerOf);
    this.unitCodes = this.operator === "COUNT" ? undefined : valueUnits(plant, field).codes;
    const computes = ["COUNT", "SUM", "AVERAGE"].includes(this.operator);
    this.picksRecord = !(computes || this.since || this.until || this.removedFrom);
    this.detailsOf = detailsReader(plant, field);
    this.timeOf = timeReader(plant, this.records);
    this.lslOf = limitReader(plant, field, "lsl");
    this.uslOf = limitReader(plant, field, "usl");
  }

  /** Aggregates the member in `slot`. `onAttempt` is told each record that counts, with its value. */
  read(row: number, slot: number, onAttempt?: OnAttempt): void {
    const { values, verdicts, byUnit } = this.records;
    const member = this.members.items[slot];
    const start = byUnit.offsets[member];
    const hasOneRecord = byUnit.offsets[member + 1] - start === 1;
    if (!hasOneRecord || !this.picksRecord || onAttempt || Number.isNaN(values[byUnit.items[start]]))
      return this.readAttempts(row, slot, onAttempt);
    // Most members were tested once.
    const record = (this.record = byUnit.items[start]);
    this.value = values[record];
    this.verdict = verdicts ? verdicts[record] : -1;
    this.attempts = 1;
    this.failedEarlier = false;
  }

  private readAttempts(row: number, slot: number, onAttempt: OnAttempt | undefined): void {
    const { operator, sum, since, until, unitCodes } = this;
    const { values, verdicts, byUnit } = this.records;
    const member = this.members.items[slot];
    const from = since ? since(row, member) : -Infinity;
    const to = until ? until(row, member) : Infinity;
    const adds = operator === "SUM" || operator === "AVERAGE";
    let numbers = 0;
    let anyFailed = false;
    let unit = -1;
    let isMixed = false;
    this.value = NaN;
    this.record = -1;
    this.attempts = this.excluded = 0;
    this.failedEarlier = false;
    sum.reset();

    for (let index = byUnit.offsets[member]; index < byUnit.offsets[member + 1]; index++) {
      const record = byUnit.items[index];
      let value = this.removedFrom ? Number(slot >= this.removedFrom[row]) : values[record];
      const verdict = verdicts ? verdicts[record] : -1;
      if (Number.isNaN(value) && !isRecorded(this.records, record)) continue;
      if (since || until) {
        const isTime = this.field.kind === "time";
        if (isTime) value = (since ? value - from : to - value) / 1000;
        if (isTime ? Number.isNaN(value) : !(this.timeOf(record) >= from && this.timeOf(record) <= to)) {
          this.excluded++;
          continue;
        }
      }
      this.attempts++;
      onAttempt?.(record, value);
      if (adds ? isReading(value) : !Number.isNaN(value)) {
        numbers++;
        if (adds) sum.add(value);
        if (unitCodes && unitCodes[record] >= 0) {
          isMixed ||= unit >= 0 && unit !== unitCodes[record];
          unit = unitCodes[record];
        }
      }
      if (this.replaces(value)) {
        this.value = value;
        this.record = record;
        this.failedEarlier = anyFailed;
      }
      anyFailed ||= verdict === 0;
    }

    if (operator === "COUNT" || adds) this.compute(numbers);
    else this.verdict = verdicts && this.record >= 0 ? verdicts[this.record] : -1;
    // Attempts in different units have no sum, mean or extreme.
    if (isMixed && operator !== "LATEST" && operator !== "FIRST") {
      this.value = NaN;
      this.verdict = -1;
    }
  }

  /** Why the member just read has no value. */
  blankReason(slot: number): BlankReason {
    if (this.excluded > 0 && this.attempts === 0) return "OUTSIDE_WINDOW";
    if (!this.field.process) return "NO_VALUE";
    const { offsets } = entriesOf(this.plant, this.field.process.id).byUnit;
    const member = this.members.items[slot];
    return offsets[member + 1] > offsets[member] ? "NO_VALUE" : "NOT_RUN";
  }

  /** Of equal extremes the latest stands. */
  private replaces(value: number): boolean {
    switch (this.operator) {
      case "FIRST":
        return this.record < 0;
      case "MIN":
        return Number.isNaN(this.value) || value <= this.value;
      case "MAX":
        return Number.isNaN(this.value) || value >= this.value;
      default:
        return true;
    }
  }

  /** Limits say nothing of a count or a sum. A mean is held to the latest attempt's. */
  private compute(numbers: number): void {
    this.verdict = -1;
    if (this.operator === "COUNT") this.value = numbers;
    else if (numbers === 0) this.value = NaN;
    else if (this.operator === "SUM") this.value = this.sum.denoised;
    else {
      this.value = denoise(this.sum.denoised / numbers);
      this.verdict = verdictByLimits(this.value, this.lslOf(this.record), this.uslOf(this.record));
    }
  }
}
