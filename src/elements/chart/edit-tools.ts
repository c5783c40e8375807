// The tools that edit a chart or take edits back, each offered only while it has something to do.
import type { Plot } from "../../ui/chart/plot.js";
import { zoomedTo } from "./axis-options.js";
import type { MeasuresChart } from "./chart.js";
import type { ChartEdits } from "./edits.js";
import { optionsOf } from "./kinds/index.js";
import type { OptionName } from "./options.js";
import type { OwnFilter } from "./own-filter.js";
import type { Tools } from "./tools.js";

const RANGES: OptionName[] = ["xRange", "yRange"];

interface ChartParts {
  plot: Plot;
  edits: ChartEdits;
  ownFilter: OwnFilter;
  showsTable: boolean;
}

export function editTools(
  chart: MeasuresChart,
  { plot, edits, ownFilter, showsTable }: ChartParts,
): Partial<Tools> {
  const { figure, brushed } = plot;
  // A button that was pressed disappears, so the plot takes the focus from it.
  const thenFocus = (act: () => void) => (): void => {
    act();
    plot.focus();
  };
  const ranges = brushed && figure && zoomedTo(brushed, figure, optionsOf(edits.options), chart.formatter);
  const zoomToSelection = (): void => {
    ownFilter.clear();
    chart.edit(ranges!);
  };
  const hasRanges = edits.inForce.some(({ name, value }) => RANGES.includes(name) && value);
  const resetZoom = (): void => {
    plot.setZoom({});
    if (hasRanges) edits.reset(RANGES);
  };
  const isEdited = edits.inForce.some(({ name }) => !RANGES.includes(name)) || edits.unusable.length > 0;
  return {
    goBack: edits.isOnDetour ? thenFocus(() => edits.takeDetour(null)) : undefined,
    reset: isEdited && !edits.isOnDetour && !chart.editable ? thenFocus(() => edits.reset()) : undefined,
    zoomToSelection:
      ranges && Object.keys(ranges).length && !showsTable ? thenFocus(zoomToSelection) : undefined,
    resetZoom: (plot.isZoomed || hasRanges) && !showsTable ? thenFocus(resetZoom) : undefined,
  };
}
