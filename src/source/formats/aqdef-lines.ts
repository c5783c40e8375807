// The lines of a Q-DAS AQDEF file. A K-line sets a key of a part, a characteristic or a value. Any other line holds
// one value for each characteristic.
import { checkLimit } from "../flat/limits.js";

/** Text by key, such as `K2002`. */
export type Keys = Record<string, string | undefined>;

export interface Characteristic {
  keys: Keys;
  /** The keys of the part that it is measured on. */
  part: Keys;
  values: Keys[];
}

const BETWEEN_CHARACTERISTICS = "\x0f";
const BETWEEN_FIELDS = "\x14";

/** The fields of a value line after the value: attribute, time, events, batch, nest, operator, machine, process, gauge. */
const FURTHER_KEYS = ["K0002", "K0004", "K0005", "K0006", "K0007", "K0008", "K0010", "K0011", "K0012"];
const MEASURED_KEYS = ["K0001", ...FURTHER_KEYS];
/** A counted characteristic has its sample size, its defects and an unused field in place of a value. */
const COUNTED_KEYS = ["K0020", "K0021", "unused", ...FURTHER_KEYS];
/** On value lines, these hold until a later line changes them. */
const LASTING_KEYS = ["K0004", "K0006", "K0007", "K0008", "K0010", "K0012"];

/** By its type, K2004: it counts defects in a sample. */
export const isCounted = (type = ""): boolean => ["1", "5", "6"].includes(type);

export class AqdefLines {
  /** By their number in the file. */
  readonly characteristics = new Map<number, Characteristic>();
  /** Index 0 sets a key for every part or characteristic. */
  readonly defaults: Keys = {};
  /** Lines that are neither of the two kinds, or that name a characteristic or value that is not there. */
  strayCount = 0;
  private readonly parts = new Map<number, Keys>([[1, {}]]);
  private readonly latest = new Map<Characteristic, Keys>();
  private isLatestDescribed = false;
  private part = this.parts.get(1)!;

  add(line: string): void {
    const match = /^(K\d{4})(?:\/(\d+))?(?:\/(\d+))?(?:\/\d+)*(?: (.*))?$/s.exec(line);
    if (!match) return this.addValueLine(line);
    const [, key, index, valueNumber, text = ""] = match;
    if (index !== undefined) this.set(key, Number(index), text.trim(), Number(valueNumber ?? 0));
    else text.split(BETWEEN_CHARACTERISTICS).forEach((one, at) => this.set(key, at + 1, one.trim(), 0));
  }

  private set(key: string, index: number, text: string, valueNumber: number): void {
    if (key < "K0100") this.setOfValue(key, index, text, valueNumber);
    // Other keys count characteristics, or describe catalogues, groups and control charts.
    else if (key < "K1000" || key >= "K3000" || !text) return;
    else if (index === 0) this.defaults[key] = text;
    else if (key < "K2000") {
      if (!this.parts.has(index)) this.parts.set(index, {});
      this.part = this.parts.get(index)!;
      this.part[key] = text;
    } else {
      if (!this.characteristics.has(index))
        this.characteristics.set(index, { keys: {}, part: this.part, values: [] });
      checkLimit("columns", this.characteristics.size);
      this.characteristics.get(index)!.keys[key] = text;
    }
  }

  /** A measured number or a sample size starts a new value. Other keys add to the last one, unless they name another. */
  private setOfValue(key: string, index: number, text: string, valueNumber: number): void {
    if (index === 0) return this.setOfAllValues(key, text, valueNumber);
    const owner = this.characteristics.get(index);
    const isNew = valueNumber ? valueNumber - 1 === owner?.values.length : key === "K0001" || key === "K0020";
    if (owner && isNew) this.addValue(owner, {});
    const value = owner?.values.at(valueNumber - 1);
    if (value) value[key] = text;
    else this.strayCount++;
  }

  /** Index 0 means the values of the latest measurement, which need not have had every characteristic. */
  private setOfAllValues(key: string, text: string, valueNumber: number): void {
    const values = valueNumber
      ? [...this.characteristics.values()].flatMap(({ values }) => values.slice(valueNumber - 1, valueNumber))
      : this.latest.values();
    for (const value of values) value[key] = text;
    this.isLatestDescribed = true;
  }

  private addValue(owner: Characteristic, value: Keys): void {
    if (this.isLatestDescribed) this.latest.clear();
    this.isLatestDescribed = false;
    this.latest.set(owner, value);
    owner.values.push(value);
  }

  private addValueLine(line: string): void {
    const portions = line.split(BETWEEN_CHARACTERISTICS);
    const startsWithNumber = /^[\s\d.,+\-eE]*$/.test(portions[0].split(BETWEEN_FIELDS)[0]);
    if (!startsWithNumber || portions.slice(this.characteristics.size).join("").trim()) this.strayCount++;
    if (!startsWithNumber) return;
    portions.forEach((portion, at) => {
      const owner = this.characteristics.get(at + 1);
      if (!owner) return;
      const keys = isCounted(owner.keys.K2004 ?? this.defaults.K2004) ? COUNTED_KEYS : MEASURED_KEYS;
      const value: Keys = {};
      for (const key of LASTING_KEYS) value[key] = owner.values.at(-1)?.[key];
      portion.split(BETWEEN_FIELDS, keys.length).forEach((text, field) => {
        if (text.trim()) value[keys[field]] = text.trim();
      });
      this.addValue(owner, value);
    });
  }
}
