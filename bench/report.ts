// The table that the benchmark prints, and the arithmetic behind its verdicts.

export function median(samples, name = "time") {
  const values = samples.map((sample) => sample[name]).sort((a, b) => a - b);
  return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}

export const worst = (samples, name) => Math.max(...samples.map((sample) => sample[name]));

/** The results of `work` for each of `inputs`, one after another. */
export async function inTurn(inputs, work) {
  const results = [];
  for (const input of inputs) results.push(await work(input));
  return results;
}

export const upTo = (count) => [...Array(count).keys()];

const figure = (value, unit) => `${Math.round(value).toLocaleString("en")} ${unit}`;
const factor = (ratio) => `${ratio.toFixed(ratio < 20 ? 1 : 0)}×`;

export class Report {
  missed = 0;

  constructor() {
    console.log("| Work | Ours | Beside | Ratio | Target | Met |\n| --- | --- | --- | --- | --- | --- |");
  }

  /** A figure that has no peer. */
  note(work, value, unit = "ms") {
    this.row([work, figure(value, unit), "", "", ""]);
  }

  /** `theirs` should be at least `target` times ours. It is undefined where the peers were left out. */
  compare(work, ours, peer, theirs, target = undefined, unit = "ms") {
    if (theirs === undefined) return this.note(work, ours, unit);
    const cells = [work, figure(ours, unit), `${peer} ${figure(theirs, unit)}`, factor(theirs / ours)];
    this.row([...cells, target ? `≥ ${target}×` : ""], target && theirs / ours >= target);
  }

  /** Against the same work on a tenth of the data. */
  growth(work, whole, tenth, unit = "ms") {
    const limit = unit === "MB" ? 11 : 12;
    const cells = [work, figure(whole, unit), `a tenth ${figure(tenth, unit)}`, factor(whole / tenth)];
    this.row([...cells, `≤ ${limit}×`], whole / tenth <= limit);
  }

  /** The browser reports only tasks over 50 ms. */
  longestTask(work, samples) {
    const longest = worst(samples, "longest");
    const over = samples.filter((sample) => sample.longest > 0).length;
    const ours = longest
      ? `${figure(longest, "ms")}; over in ${over} of ${samples.length} runs`
      : "none over 50 ms";
    this.row([`Longest page task, ${work}`, ours, "", "", "≤ 50 ms"], longest === 0);
  }

  row(cells, isMet = undefined) {
    if (isMet === false) this.missed++;
    console.log(`| ${[...cells, isMet === undefined ? "" : isMet ? "yes" : "**no**"].join(" | ")} |`);
  }
}
