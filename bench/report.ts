// The table that the benchmark prints, which is the table of docs/performance.md.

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
  constructor() {
    console.log("| Work | Ours | Beside | Ratio |\n| --- | --- | --- | --- |");
  }

  /** A figure that has no peer. */
  note(work, value, unit = "ms") {
    this.row(work, figure(value, unit));
  }

  /** `theirs` is undefined where the peers were left out. */
  compare(work, ours, peer, theirs, unit = "ms") {
    if (theirs === undefined) return this.note(work, ours, unit);
    this.row(work, figure(ours, unit), `${peer} ${figure(theirs, unit)}`, factor(theirs / ours));
  }

  /** Against the same work on a tenth of the data. */
  growth(work, whole, tenth, unit = "ms") {
    this.row(work, figure(whole, unit), `a tenth ${figure(tenth, unit)}`, factor(whole / tenth));
  }

  /** The browser reports only tasks over 50 ms. */
  longestTask(work, samples) {
    const longest = worst(samples, "longest");
    const over = samples.filter((sample) => sample.longest > 0).length;
    const ours = longest
      ? `${figure(longest, "ms")}; over 50 ms in ${over} of ${samples.length} runs`
      : "none over 50 ms";
    this.row(`Longest page task, ${work}`, ours);
  }

  row(work, ours, beside = "", ratio = "") {
    console.log(`| ${work} | ${ours} | ${beside} | ${ratio} |`);
  }
}
