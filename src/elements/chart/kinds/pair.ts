import type { PointsRequest, PointsResult } from "../../../engine/charts/points.js";
import { badRequest } from "../../../model/errors.js";
import type { FieldIndex } from "../../../model/field-index.js";
import { resultKind } from "../../../model/keys.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import type { Fact, Figure, Series } from "../../../ui/chart/figure.js";
import { isNumeric, keyAttribute, notesAmong, type ChartKind } from "./kind.js";
import { PAIR_OPTIONS } from "./point-options.js";
import { points } from "./points.js";
import { nameIn } from "./quantity.js";

interface PairRequest {
  sides: PointsRequest[];
  sharesAxis: boolean;
}

/** Two measures without a unit may be in anything, and get an axis each. */
function areInSameUnit(fields: FieldIndex, keys: MeasureKey[]): boolean {
  const [first, second] = keys.map((key) => {
    const field = fields.fieldOf(key);
    const kind = resultKind(field, key);
    return kind !== "number" ? kind : key.aggregation_operator !== "COUNT" && field.dataset?.unit;
  });
  return Boolean(first) && first === second;
}

/** `scatter` and `line` with `y2`: two measures against the same `x`, each with its own points. */
export const pair: ChartKind<PairRequest, PointsResult[]> = {
  options: PAIR_OPTIONS,

  request(asking) {
    const { chart, fields, viewport, ranges } = asking;
    const y2 = keyAttribute(fields, chart.y2, "y2")!;
    if (!isNumeric(fields, y2))
      throw badRequest(`y2: "${fields.fieldOf(y2).reference}" gives no numbers.`, "y2");
    const [first, second] = [chart.y, y2].map((y) =>
      points.request({ ...asking, chart: { ...chart, y, series: undefined } }),
    );
    if (!first || !second) return undefined;
    if (!isNumeric(fields, first.x!) && resultKind(fields.fieldOf(first.x!), first.x!) !== "time") {
      throw badRequest("x: two measures need a time or a number to be drawn against.", "x");
    }
    const sharesAxis = areInSameUnit(fields, [first.y, second.y]);
    // The vertical range is that of the left axis.
    const onRight = { ...second, viewport: { ...viewport, y: undefined }, ranges: { x: ranges.x } };
    return { sides: [first, sharesAxis ? second : onRight], sharesAxis };
  },

  async run({ sides }, store, signal, signals) {
    const results = await Promise.all(sides.map((side) => points.run(side, store, signal, signals)));
    const drawn = results.filter((result) => result.summary.count > 0);
    if (new Set(drawn.map(({ xStyle }) => Boolean(xStyle))).size < 2) return results;
    throw badRequest("y2: only one of the two measures has times. Choose an x that both have.", "y2");
  },

  population: (results, { sides }) => ({
    attempts: sides.flatMap((side, index) => points.population(results[index], side).attempts ?? []),
    ofUnits: true,
  }),

  figure(results, { sides, sharesAxis }, showing) {
    const { t } = showing;
    const names = sides.map(({ y }) => nameIn(showing, y));
    const figures = sides.map((side, index) => points.figure(results[index], side, showing));
    const [first, second] = figures;
    const base = first ?? second;
    if (!base) return undefined;
    const hasTwoAxes = !sharesAxis && Boolean(second);
    const each = <Item>(make: (figure: Figure, name: string, index: number) => Item[]): Item[] =>
      figures.flatMap((figure, index) => (figure ? make(figure, names[index], index) : []));
    const unit = results[0].yStyle.unit ?? "";
    const both = t("{first} and {second}", { first: names[0], second: names[1] });
    const notes = figures.map((figure) => figure?.notes?.join(" "));
    const outside = each((figure) => [figure.outside!]);
    return {
      ...base,
      title: sides[0].guessedX ? both : t("{y} by {x}", { y: both, x: nameIn(showing, sides[0].x!) }),
      x: sides[0].guessedX && base.x.kind === "time" ? { ...base.x, title: t("Time") } : base.x,
      y: { ...base.y, title: sharesAxis ? unit : (first?.y.title ?? names[0]) },
      y2: hasTwoAxes ? { ...second!.y, place: "right" } : undefined,
      series: each(({ series: [own] }, name, color): Series[] => {
        const onSecondAxis = hasTwoAxes && color === 1;
        return [
          { ...own, name: onSecondAxis ? t("{name} (right axis)", { name }) : name, color, onSecondAxis },
        ];
      }),
      rules: base.rules?.filter(({ axis }) => axis === "x"),
      flag: { ...base.flag!, color: "text" },
      // How many values each has, and how many of them failed.
      facts: each(({ facts: [count, failed] = [] }, label): Fact[] => [
        { label: `${label}:`, text: `${count.label} ${count.text} · ${failed.label} ${failed.text}` },
      ]),
      outside: {
        n: outside.reduce((sum, { n }) => sum + n, 0),
        total: outside.reduce((sum, { total }) => sum + total, 0),
      },
      notes: notesAmong(
        ...figures.map((figure, index) => !figure && `${names[index]}: ${t("No data")}.`),
        ...(notes[0] === notes[1]
          ? [notes[0] && t("Of each measure: {note}", { note: notes[0] })]
          : notes.map((note, index) => note && `${names[index]}: ${note}`)),
        each(({ rules = [] }) => rules).some(({ axis }) => axis === "y") &&
          t("Limits are not drawn for two measures."),
      ),
      zoom: ["x"],
      brush: base.brush?.axes.includes("x") ? { ...base.brush, axes: ["x"] } : undefined,
    };
  },
};
