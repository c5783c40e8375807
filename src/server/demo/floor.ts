import { demoCatalog } from "./catalog.js";
import { Random } from "./random.js";
import { Recorder, type DemoRun } from "./recorder.js";

// The factory works around the clock, and its times are seconds since it opened.
export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const WEEK = 7 * 24 * HOUR;
export const SPAN = 65 * WEEK;

export function serial(prefix: string, number: number, digits: number): string {
  return `${prefix}-${String(number).padStart(digits, "0")}`;
}

const OPERATORS = Array.from({ length: 12 }, (_, index) => serial("OP", index + 1, 2));

/** What all the factory's lines share: chance, the records and the operators. */
export class Floor {
  readonly random: Random;
  readonly recorder: Recorder;

  constructor(seed: number, until: number) {
    this.random = new Random(seed);
    this.recorder = new Recorder(demoCatalog(), until - SPAN * 1000);
  }

  /** Has an operator run a process, and tells whether it passed. */
  run(process: string, run: Omit<DemoRun, "operator" | "cycleTime">, usualSeconds: number): boolean {
    const operator = this.random.pick(OPERATORS);
    const cycleTime = this.random.normal(usualSeconds, usualSeconds / 12, 1);
    return this.recorder.run(process, { ...run, operator, cycleTime });
  }
}
