import { badRequest } from "../../../model/errors.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import { readList, type ListInput } from "../../../model/plain.js";
import type { Scope } from "../../../model/scope.js";
import type { ComparedGroup, Comparison, FTest } from "../../../model/studies.js";
import { isoSpan, TimeZone } from "../../../model/time-zone.js";
import type { Fact, ResultTable } from "../../../ui/chart/figure.js";
import { shortList } from "../../../ui/editors/operators.js";
import { keyLabel } from "../../../ui/labels.js";
import { phrase } from "../../../ui/translate.js";
import type { ChartKey } from "../attributes.js";
import { isDate } from "../options.js";
import { boxFigure } from "./box.js";
import { canGroup, MEASURE, MEASURE_ALIAS, VALUE_AXIS_OPTIONS } from "./common-options.js";
import { pText } from "./fit-words.js";
import { keyAttribute, notesAmong, type ChartKind, type Showing } from "./kind.js";
import { Quantity } from "./quantity.js";
import {
  fieldKey,
  fieldPopulation,
  groupName,
  withoutValueNote,
  withStyle,
  type Styled,
} from "./statistics.js";
import {
  ALPHA,
  digits,
  FIRST_OR_LATEST,
  firstByDefault,
  fixed,
  intervalText,
  NO_FIGURE,
} from "./study-words.js";

interface CompareRequest {
  scope: Scope;
  field: MeasureKey;
  by: MeasureKey | string;
}

const MAX_BOXES = 50;

const DOUBTS: Record<Comparison["doubts"][number], string> = {
  SMALL_GROUPS: phrase("With many groups this small, p comes out too low."),
  NOT_INDEPENDENT: phrase(
    "The values drift or shift within the groups, so the evidence is weaker than p and the intervals say.",
  ),
};

const OF_GROUPS = {
  rise: phrase("{to} averages {size} more than {from} (95% interval {interval})."),
  fall: phrase("{to} averages {size} less than {from} (95% interval {interval})."),
};
const OF_A_DATE = {
  rise: phrase("{to}, the mean is {size} higher than before (95% interval {interval})."),
  fall: phrase("{to}, the mean is {size} lower than before (95% interval {interval})."),
};

function namer(by: CompareRequest["by"], showing: Showing): (label: string | null) => string {
  if (typeof by !== "string") return (label) => groupName(showing, by, label);
  const { t, formatter } = showing;
  const { from } = isoSpan(by, new TimeZone(formatter.settings.timeZone));
  const date = by.length > 10 ? formatter.time(from) : formatter.day(from);
  return (label) => (label === "before" ? t("Before {date}", { date }) : t("From {date}", { date }));
}

/** The size of the difference, and then whether it is more than chance. */
function conclusion(
  result: Comparison,
  sentences: { rise: string; fall: string },
  nameOf: (label: string) => string,
  quantity: Quantity,
  showing: Showing,
): string {
  const { t } = showing;
  const { difference, means, spreads, doubts } = result;
  if (!difference)
    return t("Nothing was tested: that takes two groups, each with three values or more that vary.");
  const isRise = difference.value >= 0;
  const size = Math.abs(difference.value);
  const ends = isRise ? difference.interval : difference.interval.map((end) => -end).reverse();
  const words = {
    to: nameOf(difference.to),
    from: nameOf(difference.from),
    size: quantity.spread(size),
    interval: intervalText(ends, (end) => quantity.round(Number(end.toPrecision(4))), showing),
  };
  const tested = result.groups.filter(({ reason }) => !reason).length;
  return notesAmong(
    t(isRise ? sentences.rise : sentences.fall, words),
    tested > 2 && t("No two of the {n} groups are farther apart.", { n: tested }),
    means.p! < ALPHA
      ? t("The means differ by more than chance explains.")
      : t("That could be chance, but a difference within the interval is not ruled out."),
    (spreads.p ?? 1) < ALPHA && t("The spreads differ by more than chance explains."),
    ...doubts.map((doubt) => t(DOUBTS[doubt])),
  ).join(" ");
}

function testTable({ means, spreads }: Comparison, showing: Showing): ResultTable {
  const { t } = showing;
  const rowOf = (name: string, { statistic, freedom, p }: FTest): string[] => [
    name,
    digits(statistic, 4, showing),
    freedom?.map((value) => showing.formatter.number(Number(value.toFixed(1)))).join(" / ") ?? NO_FIGURE,
    p === null ? NO_FIGURE : pText(p, showing),
  ];
  return {
    title: t("Tests"),
    columns: ["", "F", t("df"), "p"],
    rows: [rowOf(t("Means (Welch)"), means), rowOf(t("Spreads (Brown-Forsythe)"), spreads)],
  };
}

/** Boxes, each group's figures, and whether the groups differ. */
export const compare: ChartKind<CompareRequest, Styled<Comparison>> = {
  options: {
    field: MEASURE,
    y: MEASURE_ALIAS,
    viewBy: { takes: "field or date", label: phrase("By"), accepts: canGroup, isMain: true },
    attempts: FIRST_OR_LATEST,
    ...VALUE_AXIS_OPTIONS,
  },

  request(asking) {
    const { chart, fields, scope } = asking;
    const field = fieldKey({ ...asking, chart: firstByDefault(chart) });
    if (!field) return undefined;
    const [by, extra] = readList(chart.viewBy as ListInput<ChartKey>, "view-by");
    if (!by)
      throw badRequest("A comparison needs groups: choose a field or a date for By (view-by).", "view-by");
    if (extra)
      throw badRequest("view-by: a comparison takes one field, or a date for before and after.", "view-by");
    return { scope, field, by: isDate(by) ? by : keyAttribute(fields, by, "view-by")! };
  },

  run: (request, store, signal) =>
    withStyle(store.query("statistics.compare", request, { signal }), request.field, store, signal),

  population: fieldPopulation,

  whyEmpty: (result, { by }, showing) =>
    notesAmong(
      ...leftOutNotes(result, by, showing),
      withoutValueNote(result.leftOut.failedWithoutValue, showing.t),
    ).join(" ") || undefined,

  figure(result, { field, by }, given) {
    const showing = { ...given, chart: firstByDefault(given.chart) };
    const { t, formatter } = showing;
    const { groups, leftOut } = result;
    const nameOf = namer(by, showing);
    const fullest = new Set([...groups].sort((a, b) => b.n - a.n).slice(0, MAX_BOXES));
    const boxes = groups.filter((group) => fullest.has(group));
    const plot = { ...result, boxes, total: groups.length, failedWithoutValue: leftOut.failedWithoutValue };
    const figure = boxFigure(plot, { field, by: typeof by === "string" ? undefined : by }, showing, nameOf);
    if (!figure) return undefined;
    const quantity = new Quantity(showing, field, result.style);
    const bare = (value: number): string => quantity.computed(value, false);
    const rowOf = ({ label, n, mean, interval, stdev, ppk }: ComparedGroup): string[] => [
      nameOf(label),
      formatter.number(n),
      bare(mean),
      interval ? intervalText(interval, bare, showing) : NO_FIGURE,
      digits(stdev, 4, showing),
      fixed(ppk, 2, showing),
    ];
    const namesFor = (reason: ComparedGroup["reason"]): string =>
      shortList(
        groups.filter((group) => group.reason === reason).map(({ label }) => nameOf(label)),
        t,
      );
    const [tooSmall, constant] = [namesFor("TOO_FEW_VALUES"), namesFor("NO_VARIATION")];
    // A bare number would not read as a group in a sentence.
    const inSentence = (label: string): string =>
      typeof by === "string" || Number.isNaN(Number(label))
        ? nameOf(label)
        : `${figure.itemName} ${nameOf(label)}`;
    const pFact = (label: string, { p }: FTest): Fact[] =>
      p === null ? [] : [{ label, text: `p ${pText(p, showing)}`, isDoubtful: result.doubts.length > 0 }];
    return {
      ...figure,
      x: { ...figure.x, title: "" },
      lead: conclusion(result, typeof by === "string" ? OF_A_DATE : OF_GROUPS, inSentence, quantity, showing),
      facts: [
        ...pFact(t("Means (Welch)"), result.means),
        ...pFact(t("Spreads (Brown-Forsythe)"), result.spreads),
      ],
      tables: [
        {
          title: t("Groups"),
          columns: ["", "n", t("Mean"), t("95% interval"), "σ", "Ppk"],
          rows: groups.map(rowOf),
        },
        testTable(result, showing),
      ],
      notes: notesAmong(
        tooSmall && t("Too few values to be tested: {names}.", { names: tooSmall }),
        constant && t("Constant, and so not in the test of means: {names}.", { names: constant }),
        ...leftOutNotes(result, by, showing),
        ...(figure.notes ?? []),
      ),
    };
  },
};

function leftOutNotes({ leftOut }: Comparison, by: CompareRequest["by"], { t, fields }: Showing): string[] {
  const { withoutGroup, inSeveralGroups } = leftOut;
  const name = typeof by === "string" ? t("Time") : keyLabel(fields, by, t);
  return notesAmong(
    withoutGroup && t("{n} without {name} not shown.", { n: withoutGroup, name }),
    inSeveralGroups && t("{n} with more than one {name} left out.", { n: inSeveralGroups, name }),
  );
}
