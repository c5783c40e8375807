import type { MeasureKey } from "../../../model/measure-key.js";
import { keyOf } from "../../../model/keys.js";
import { readList, type ListInput } from "../../../model/plain.js";
import type { Scope } from "../../../model/scope.js";
import type { Correlations } from "../../../model/studies.js";
import type { MeasuresState } from "../../../state/state.js";
import type { Details, Mark, Series } from "../../../ui/chart/figure.js";
import { keyLabel } from "../../../ui/labels.js";
import { phrase } from "../../../ui/translate.js";
import type { ChartKey } from "../attributes.js";
import { AUTOMATIC, isMeasured } from "./common-options.js";
import {
  attemptsOfKey,
  defaultMeasure,
  keyAttribute,
  notesAmong,
  withAttempts,
  type ChartKind,
} from "./kind.js";
import { fieldsNear, optionValue } from "./starting.js";
import {
  ALPHA,
  FIRST_OR_LATEST,
  fixed,
  intervalText,
  NO_FIGURE,
  sharedNote,
  WITHOUT_R,
} from "./study-words.js";

interface CorrelationRequest {
  scope: Scope;
  fields: MeasureKey[];
  attempts: "first" | "latest";
}

const DEFAULT_FIELDS = 8;
const [POSITIVE, NEGATIVE] = [0, 5];
/** Each holds the values of r from its own `from` on. */
const CLASSES = [
  { from: -1, color: NEGATIVE, shade: 0.9 },
  { from: -0.7, color: NEGATIVE, shade: 0.5 },
  { from: -0.4, color: NEGATIVE, shade: 0.22 },
  { from: -0.2, color: "muted", shade: 0.1 },
  { from: 0.2, color: POSITIVE, shade: 0.22 },
  { from: 0.4, color: POSITIVE, shade: 0.5 },
  { from: 0.7, color: POSITIVE, shade: 0.9 },
] as const;

/** The measure, and those nearest to it. */
function measuresNear(state: MeasuresState, measure: MeasureKey | undefined): MeasureKey[] {
  const own = measure && state.fields!.fieldOf(measure);
  return fieldsNear(state, measure, (field) => isMeasured(field) && Boolean(field.dataset))
    .sort((a, b) => Number(b === own) - Number(a === own))
    .slice(0, DEFAULT_FIELDS)
    .map(keyOf);
}

/** The lower half of the matrix of r. Each cell opens its scatter. */
export const correlation: ChartKind<CorrelationRequest, Correlations> = {
  options: {
    measures: {
      takes: "fields",
      label: phrase("Measures"),
      unset: AUTOMATIC,
      accepts: isMeasured,
      isMain: true,
    },
    attempts: FIRST_OR_LATEST,
  },

  start: ({ state, fields, measure }) => ({
    measures: measuresNear(state, measure).map((key) => optionValue(fields, key)),
  }),

  request({ chart, fields, state, scope }) {
    const given = readList(chart.measures as ListInput<ChartKey>, "measures");
    const keys = given.length
      ? given.map((input) => keyAttribute(fields, input, "measures")!)
      : measuresNear(state, defaultMeasure(fields, state));
    return keys.length > 1
      ? { scope, fields: keys, attempts: chart.attempts === "latest" ? "latest" : "first" }
      : undefined;
  },

  run: (request, store, signal) => store.query("statistics.correlations", request, { signal }),

  population: (_, request) => ({
    attempts: request.fields.flatMap((key) => attemptsOfKey(withAttempts(request, key), "latest")),
    ofUnits: true,
  }),

  figure({ r, n, p, intervals, reasons, shared }, { fields: keys, attempts }, showing) {
    const { t, fields, formatter } = showing;
    if (n.flat().every((count) => count === 0)) return undefined;
    const names = keys.map((key) => keyLabel(fields, key, t));
    const write = (value: number | null): string => fixed(value, 2, showing);
    const pairs = keys.flatMap((_, column) =>
      keys.flatMap((_, row) => (row > column ? { row, column } : [])),
    );
    type Pair = (typeof pairs)[number];
    const titleOf = ({ row, column }: Pair): string =>
      t("{first} and {second}", { first: names[row], second: names[column] });
    const mayBeChance = ({ row, column }: Pair): boolean => (p[row][column] ?? 0) > ALPHA;

    const markOf = (pair: Pair): Mark => {
      const { row, column } = pair;
      const [value, reason, interval] = [r[row][column], reasons[row][column], intervals[row][column]];
      const details = (): Details => ({
        title: titleOf(pair),
        rows: [
          ["r", fixed(value, 3, showing)],
          [t("95% interval"), interval ? intervalText(interval, write, showing) : NO_FIGURE],
          [t("Pairs"), formatter.number(n[row][column])],
        ],
        alert: reason ? t(WITHOUT_R[reason]) : undefined,
      });
      const [x, y] = [keys[column], keys[row]].map((key) => optionValue(fields, key));
      const plain = { measures: null, series: null, y2: null, aggregate: null };
      return {
        x: column,
        y: keys.length - 1 - row,
        text: mayBeChance(pair) ? `(${write(value)})` : write(value),
        details,
        pick: () => showing.takeDetour({ ...plain, type: "scatter", x, y, fit: true, attempts }),
      };
    };
    // A large r of a few pairs must not catch the eye.
    const classOf = (pair: Pair): number => {
      const value = r[pair.row][pair.column];
      return value === null || mayBeChance(pair)
        ? -1
        : CLASSES.filter(({ from }) => value >= from).length - 1;
    };
    const marksIn = (index: number): Mark[] => pairs.filter((pair) => classOf(pair) === index).map(markOf);
    const series = CLASSES.map(({ from, color, shade }, index): Series => {
      const name = intervalText(
        [from, CLASSES[index + 1]?.from ?? 1],
        (end) => formatter.number(end),
        showing,
      );
      return { name, color, shade, shape: "cells", marks: marksIn(index) };
    });
    const sizeOf = ({ row, column }: Pair): number => Math.abs(r[row][column]!);
    const [closest] = pairs.filter((pair) => classOf(pair) >= 0).sort((a, b) => sizeOf(b) - sizeOf(a));
    const among = <Cell>(matrix: Cell[][]): Cell[] => [
      ...new Set(pairs.map(({ row, column }) => matrix[row][column])),
    ];
    return {
      title: t("Correlation"),
      itemName: t("Measures"),
      facts: closest && [
        { label: t("Strongest"), text: `${titleOf(closest)}, r ${write(r[closest.row][closest.column])}` },
      ],
      x: { title: "", kind: "category", labels: names.slice(0, -1) },
      y: { title: "", kind: "category", labels: names.slice(1).reverse() },
      series: [...series, { color: "muted", shade: 0.04, shape: "cells", marks: marksIn(-1) }],
      notes: notesAmong(
        t("Choose a cell to see its scatter."),
        pairs.some(mayBeChance) && t("An r in brackets could be chance (p > 0.05)."),
        ...among(reasons).map((reason) => reason && `${NO_FIGURE} ${t(WITHOUT_R[reason])}`),
        ...among(shared).map((id) => sharedNote(id, showing)),
      ),
    };
  },
};
