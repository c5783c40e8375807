// Strata are numbers, one for each subject. Subjects in one stratum are alike in all that has been allowed for.
import { stratified, type Stratified } from "./association.js";
import { WITH, WITHOUT, type Candidate } from "./candidates.js";

export type Strata = Uint8Array | Int32Array;

export function strataCount(strata: Strata): number {
  let last = 0;
  for (let subject = 0; subject < strata.length; subject++)
    if (strata[subject] > last) last = strata[subject];
  return last + 1;
}

/** Divides every stratum by a class below `classes`. Stratum 0 keeps its subjects of class 0. */
export function divided(strata: Strata, classes: number, classOf: (subject: number) => number): Int32Array {
  const numbers = new Int32Array(strataCount(strata) * classes).fill(-1);
  numbers[0] = 0;
  const result = new Int32Array(strata.length);
  for (let subject = 0, count = 1; subject < strata.length; subject++) {
    const cell = strata[subject] * classes + classOf(subject);
    if (numbers[cell] < 0) numbers[cell] = count++;
    result[subject] = numbers[cell];
  }
  return result;
}

/** Compares a candidate's two sides within each stratum. */
export function within(
  { sides }: Pick<Candidate, "sides">,
  failed: Uint8Array,
  strata: Strata,
  inflation = 1,
): Stratified {
  const count = strataCount(strata);
  const [units, failures] = [new Int32Array(count * 3), new Int32Array(count * 3)];
  for (let subject = 0; subject < failed.length; subject++) {
    const cell = strata[subject] * 3 + sides[subject];
    units[cell]++;
    failures[cell] += failed[subject];
  }
  const groups = Array.from({ length: count }, (_, at) => ({
    units: units[at * 3 + WITH],
    failed: failures[at * 3 + WITH],
  }));
  const alls = groups.map((group, at) => ({
    units: group.units + units[at * 3 + WITHOUT],
    failed: group.failed + failures[at * 3 + WITHOUT],
  }));
  return stratified(groups, alls, inflation);
}
