import type { PointsResult } from "../../../engine/charts/points.js";
import type { Fact, Figure, Series } from "../../../ui/chart/figure.js";
import { notesAmong, type Showing } from "./kind.js";
import { digits, fixed, intervalText, sharedNote, WITHOUT_R } from "./study-words.js";

/** Adds r and the least-squares line to a scatter that asked for them. */
export function withFittedLine(
  figure: Figure,
  result: PointsResult,
  isAsked: boolean | undefined,
  showing: Showing,
): Figure {
  const { t, formatter } = showing;
  const { fit, points, xStyle, yStyle } = result;
  if (!isAsked) return figure;
  if (!fit)
    return { ...figure, notes: [t("A fitted line needs numbers or times on both axes."), ...figure.notes!] };
  const line = xStyle?.unitsVary || yStyle.unitsVary ? undefined : fit.line;
  const notes = notesAmong(
    line ? sharedNote(fit.shared, showing) : t(WITHOUT_R[fit.reason ?? "MIXED_UNITS"]),
    ...(figure.notes ?? []),
  );
  if (!line) return { ...figure, notes };
  const { r, interval, slope, meanX, meanY } = line;
  const facts: Fact[] = [
    { label: "r", text: fixed(r, 3, showing) },
    { label: t("95% interval"), text: intervalText(interval, (end) => fixed(end, 2, showing), showing) },
    { label: t("Pairs"), text: formatter.number(fit.n) },
  ];
  if (figure.x.kind !== "time" && figure.y.kind !== "time") {
    facts.push(
      { label: t("Slope"), text: digits(slope, 5, showing) },
      { label: t("Intercept"), text: digits(meanY - slope * meanX, 6, showing) },
    );
  }
  const xs = Float64Array.from(points.xs).sort();
  const marks = (xs.length ? [xs[0], xs[xs.length - 1]] : []).map((x) => ({
    x,
    y: meanY + slope * (x - meanX),
  }));
  const fitted: Series = { name: t("Fitted line"), color: "text", shape: "curve", marks };
  // The line comes last, and of the measure's own figures the counts stay.
  return {
    ...figure,
    series: [...figure.series, fitted],
    facts: [...facts, ...figure.facts!.slice(0, 2)],
    notes,
  };
}
