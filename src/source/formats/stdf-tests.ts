// STDF's three kinds of test result: PTR for one number, MPR for a number at each pin, FTR for a verdict alone.
import type { Reading } from "./builder.js";
import type { StdfFields } from "./stdf-fields.js";

/** TEST_FLG. A timeout, an abort, or a result marked invalid or unreliable leaves no usable number. */
const TEST = { alarm: 0x01, noUsableResult: 0b0010_1110, notExecuted: 0x10, noVerdict: 0x40, failed: 0x80 };
/** PARM_FLG: a scale error, a drift error or oscillation. */
const NO_USABLE_PARAMETER = 0b111;
/** OPT_FLAG */
const OPTION = { defaultScale: 0x01, defaultLow: 0x10, defaultHigh: 0x20, noLow: 0x40, noHigh: 0x80 };
/** The RES_SCAL that displays a fraction as a percentage. */
const PERCENT_SCALE = 2;

/** What a test's first record states, and its later records may leave out. */
interface Setup {
  name: string;
  lsl?: number;
  usl?: number;
  unit?: string;
  scale?: number;
  pins?: number[];
}

const verdictOf = (flags: number): boolean | undefined =>
  flags & TEST.noVerdict ? undefined : !(flags & TEST.failed);

/**
 * Values and limits are stored in the base unit, and the scale only chooses a prefix for display, so they stay as
 * stored. A percentage has no prefix: stored as a fraction, it would be wrong beside its "%".
 */
function numericReading(name: string, value: number, setup: Setup, passed: boolean | undefined): Reading {
  const { lsl, usl, unit, scale } = setup;
  if (scale !== PERCENT_SCALE || (unit ?? "%") !== "%") return { name, value, lsl, usl, unit, passed };
  const percent = (fraction = NaN): number => Number((fraction * 100).toPrecision(12));
  return { name, value: percent(value), lsl: percent(lsl), usl: percent(usl), unit: "%", passed };
}

export class StdfTests {
  readonly pinNames = new Map<number, string>();
  /** Results whose number was left blank, because the tester marked it as unusable. */
  unusableCount = 0;
  /** Results that keep their number, though an instrument raised an alarm, as it does when a short clamps it. */
  alarmCount = 0;
  /** By test number, then by text, since some programs give several tests one number. */
  private readonly setups = new Map<number, Map<string | undefined, Setup>>();

  /** Each of these three reads its record from TEST_FLG on. */
  parametric(number: number, fields: StdfFields): Reading[] {
    const flags = fields.u1() ?? TEST.notExecuted;
    const parameterFlags = fields.u1() ?? 0;
    const result = fields.r4() ?? NaN;
    const setup = this.readSetup(number, fields);
    if (flags & TEST.notExecuted) return [];
    const value = this.isUsable(flags, parameterFlags) ? result : NaN;
    return [numericReading(setup.name, value, setup, verdictOf(flags))];
  }

  multiple(number: number, fields: StdfFields): Reading[] {
    const flags = fields.u1() ?? TEST.notExecuted;
    const parameterFlags = fields.u1() ?? 0;
    const pinCount = fields.u2() ?? 0;
    const resultCount = fields.u2() ?? 0;
    fields.skip(Math.ceil(pinCount / 2));
    const results = fields.list(resultCount, "r4");
    const setup = this.readSetup(number, fields, pinCount);
    if (flags & TEST.notExecuted) return [];
    const isUsable = this.isUsable(flags, parameterFlags);
    const isOutside = (result: number): boolean => result < setup.lsl! || result > setup.usl!;
    // The record has one verdict for all pins. Where the limits explain a failure, only the pins outside them fail.
    const isExplained = verdictOf(flags) === false && isUsable && results.some(isOutside);
    return results.map((result, at) => {
      const pin = setup.pins?.length === results.length ? this.pinNames.get(setup.pins[at]) : undefined;
      const passed = isExplained ? !isOutside(result) : verdictOf(flags);
      return numericReading(`${setup.name} [${pin ?? at + 1}]`, isUsable ? result : NaN, setup, passed);
    });
  }

  functional(number: number, fields: StdfFields): Reading[] {
    const flags = fields.u1() ?? TEST.notExecuted;
    fields.skip(27); // OPT_FLAG to VECT_OFF
    const pinCounts = [fields.u2() ?? 0, fields.u2() ?? 0];
    for (const count of pinCounts) fields.skip(count * 2 + Math.ceil(count / 2));
    fields.skip(Math.ceil((fields.u2() ?? 0) / 8)); // FAIL_PIN
    fields.skipCn(); // VECT_NAM
    fields.skipCn(); // TIME_SET
    fields.skipCn(); // OP_CODE
    const { name } = this.firstSetup(number, fields.cn(), (defaults) => defaults);
    return flags & TEST.notExecuted ? [] : [{ name, passed: verdictOf(flags) }];
  }

  private isUsable(flags: number, parameterFlags: number): boolean {
    const isUsable = !(flags & TEST.noUsableResult) && !(parameterFlags & NO_USABLE_PARAMETER);
    if (!isUsable) this.unusableCount++;
    else if (flags & TEST.alarm) this.alarmCount++;
    return isUsable;
  }

  /** Reads from TEST_TXT on. What a later record states holds for that record alone. Only an MPR has `pinCount`. */
  private readSetup(number: number, fields: StdfFields, pinCount?: number): Setup {
    const text = fields.cn();
    fields.skipCn(); // ALARM_ID
    const options = fields.u1() ?? 0;
    const scale = fields.u1();
    fields.skip(2); // LLM_SCAL, HLM_SCAL
    const low = fields.r4();
    const high = fields.r4();
    if (pinCount !== undefined) fields.skip(8); // START_IN, INCR_IN
    const pins = fields.list(pinCount ?? 0, "u2");
    const unit = fields.cn();
    const stated = (own: number | undefined, useDefault: number): number | undefined =>
      options & useDefault ? undefined : own;
    const over = (defaults: Setup): Setup => ({
      name: defaults.name,
      lsl: options & OPTION.noLow ? undefined : (stated(low, OPTION.defaultLow) ?? defaults.lsl),
      usl: options & OPTION.noHigh ? undefined : (stated(high, OPTION.defaultHigh) ?? defaults.usl),
      scale: stated(scale, OPTION.defaultScale) ?? defaults.scale,
      unit: unit ?? defaults.unit,
      pins: pins.length ? pins : defaults.pins,
    });
    return over(this.firstSetup(number, text, over));
  }

  /** The setup of the test's first record. If this record is the first, `complete` adds what it states. */
  private firstSetup(number: number, text: string | undefined, complete: (defaults: Setup) => Setup): Setup {
    if (!this.setups.has(number)) this.setups.set(number, new Map());
    const byText = this.setups.get(number)!;
    let setup = byText.get(text);
    if (!setup) {
      setup = complete({ ...byText.get(undefined), name: text ? `${number} ${text}` : `Test ${number}` });
      byText.set(text, setup);
      // A record without text means the first test of its number.
      if (!byText.has(undefined)) byText.set(undefined, setup);
    }
    return setup;
  }
}
