import type { CellMap, MapRequest } from "../../../engine/studies/map.js";
import { badRequest } from "../../../model/errors.js";
import { openedField } from "../../../state/actions.js";
import { phrase } from "../../../ui/translate.js";
import { ATTEMPTS, AUTOMATIC, GROUPING, isChartable } from "./common-options.js";
import { keyAttribute, withAttempts, type ChartKind } from "./kind.js";
import { mapFigure } from "./map-figure.js";
import { fieldsNear, keyOfFirst, named } from "./starting.js";
import { fieldPopulation, withStyle, type Styled } from "./statistics.js";
import { firstByDefault } from "./study-words.js";

/** The usual headings of a map's columns in the files of testers and inspection machines. */
const HEADINGS = {
  x: /^((die|pos|position)[ _-]?)?x([ _-]?(coord|coordinate|pos|position))?$|^col(umn)?$/i,
  y: /^((die|pos|position)[ _-]?)?y([ _-]?(coord|coordinate|pos|position))?$|^row$/i,
  sheet: /^(wafer|panel)([ _-]?(id|no|number))?$/i,
  bin: /^((hard|soft|h|s)[ _-]?)?bin$/i,
};

const PLACE = { takes: "field", unset: AUTOMATIC, accepts: isChartable } as const;

/** Square cells at x and y, as on a wafer or a panel. */
export const map: ChartKind<MapRequest, Styled<CellMap>> = {
  options: {
    field: { takes: "field", label: phrase("Colour"), unset: AUTOMATIC, accepts: isChartable, isMain: true },
    x: { ...PLACE, label: phrase("Column"), isMain: true },
    y: { ...PLACE, label: phrase("Row"), isMain: true },
    series: { ...GROUPING, label: phrase("Wafer or panel"), unset: AUTOMATIC, isMain: false },
    attempts: { ...ATTEMPTS, unset: phrase("First attempts") },
  },

  start({ state, fields, measure }) {
    const bin = named(state, measure, HEADINGS.bin);
    return { series: null, ...(bin && { field: fields.fieldOf(bin).reference }) };
  },

  request({ chart, fields, state, scope }) {
    const given =
      keyAttribute(fields, chart.field, "field") ?? (openedField(state) && state.selectedMeasure!);
    const [x, y] = (["x", "y"] as const).map(
      (axis) => keyAttribute(fields, chart[axis], axis) ?? named(state, given, HEADINGS[axis]),
    );
    if (!x || !y)
      throw badRequest(
        "A map needs x and y: the fields that hold each unit's column and row.",
        x ? "y" : "x",
      );
    const shown =
      given ??
      named(state, x, HEADINGS.bin) ??
      keyOfFirst(fieldsNear(state, x, ({ property }) => property === "result"));
    if (!shown) return undefined;
    return {
      scope,
      field: withAttempts(firstByDefault(chart), shown),
      x,
      y,
      sheet: keyAttribute(fields, chart.series, "series") ?? named(state, x, HEADINGS.sheet),
      asClasses: HEADINGS.bin.test(fields.fieldOf(shown).name),
    };
  },

  run: (request, store, signal) =>
    withStyle(store.query("chart.map", request, { signal }), request.field, store, signal),

  population: fieldPopulation,

  figure: (cells, request, showing) =>
    mapFigure(cells, request, { ...showing, chart: firstByDefault(showing.chart) }),
};
