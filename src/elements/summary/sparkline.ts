import { html, svg, type TemplateResult } from "lit";
import type { SmallHistogram, SummaryRow } from "../../model/summary.js";

/** That of the view box, which is one wide. */
const HEIGHT = 20;
/** A bin with one value in a million must still show. */
const LEAST_BAR = 1.5;

/** A histogram of one cell's size, with a line at each limit. Bins wholly beyond a limit have the colour of failure. */
export function sparkline(
  { low, high, counts }: SmallHistogram,
  { lsl, usl }: SummaryRow,
  label: string,
): TemplateResult {
  const placeOf = (value: number): number => (value - low) / (high - low);
  const [from, to] = [placeOf(lsl ?? -Infinity), placeOf(usl ?? Infinity)];
  const width = 1 / counts.length;
  const most = Math.max(...counts);
  const bars = (keeps: (isOutside: boolean) => boolean): string =>
    counts
      .map((count, bin) => {
        const left = bin * width;
        const height = Math.max(LEAST_BAR, (count / most) * (HEIGHT - 2));
        return count && keeps(left + width <= from || left >= to)
          ? `M${left} ${HEIGHT}v${-height}h${width}v${height}z`
          : "";
      })
      .join("");
  const limits = [from, to].filter(Number.isFinite).map((place) => `M${place} 0V${HEIGHT}`);
  return html`<svg
    class="sparkline"
    viewBox="0 0 1 20"
    preserveAspectRatio="none"
    role="img"
    aria-label=${label}
  >
    ${svg`<path class=${limits.length ? "inside" : "unjudged"} d=${bars((isOutside) => !isOutside)} /><path class="outside" d=${bars((isOutside) => isOutside)} /><path class="limits" d=${limits.join("")} />`}
  </svg>`;
}
