import { Formatter } from "../format.js";
import type { Attribute, ExecutionDefinition, Measure } from "./definition.js";
import { measureLocalId } from "./factories.js";
import {
  attributeDescriptors,
  measureDescriptors,
  type DataValue,
  type DataView,
  type ExecutionDescription,
  type HeaderItem,
  type MeasureDescriptor,
} from "./result.js";

export interface DataPoint {
  rawValue: DataValue;
  /** In its measure's format, with English separators. Null for no value. */
  formattedValue(): string | null;
  /** Its position in each dimension of the window. */
  coordinates: number[];
  /** Whether it is a subtotal. */
  total: boolean;
  seriesDesc: {
    measureDescriptor: MeasureDescriptor;
    measureTitle(): string;
    scopeTitles(): (string | null)[];
  };
  sliceDesc: { sliceTitles(): (string | null)[] };
}

interface DataLine {
  id: string;
  dataPoints(): DataPoint[];
  rawData(): DataValue[];
}

/** One measure's values, for one combination of the attributes that share its dimension. */
export type DataSeries = DataLine & DataPoint["seriesDesc"];

/** The values of every series for one combination of the other dimension's attributes. */
export type DataSlice = DataLine & DataPoint["sliceDesc"];

export interface Collection<Item> extends Iterable<Item> {
  count: number;
  toArray(): Item[];
}

export interface SeriesCollection extends Collection<DataSeries> {
  allForMeasure(measure: Measure | string): DataSeries[];
  firstForMeasure(measure: Measure | string): DataSeries | undefined;
}

function collection<Item>(items: Item[]): Collection<Item> {
  return { count: items.length, toArray: () => items, [Symbol.iterator]: () => items.values() };
}

function titlesOf(items: HeaderItem[]): (string | null)[] {
  return items.flatMap((item) => {
    const { name, order, measureIndex } = Object.values(item)[0];
    return (order ?? measureIndex) === undefined ? [name] : [];
  });
}

function readLines(view: DataView): { series: DataSeries[]; slices: DataSlice[] } {
  const { headerItems, count, data, result } = view;
  const measures = measureDescriptors(result);
  const found = result.dimensions.findIndex(({ headers }) =>
    headers.some((header) => "measureGroupHeader" in header),
  );
  const along = found < 0 ? 1 : found;
  const formatter = new Formatter({ locale: "en-US", timeZone: "UTC" });
  const linesOf = (dimension: number): HeaderItem[][] =>
    Array.from({ length: count[dimension] ?? 1 }, (_, at) =>
      (headerItems[dimension] ?? []).map((level) => level[at]),
    );
  const [seriesHeaders, sliceHeaders] = [measures.length ? linesOf(along) : [], linesOf(1 - along)];

  const point = (seriesAt: number, sliceAt: number): DataPoint => {
    const [row, column] = along === 0 ? [seriesAt, sliceAt] : [sliceAt, seriesAt];
    const line = data[row];
    const rawValue = Array.isArray(line) ? line[column] : line;
    const { format } = series[seriesAt].measureDescriptor.measureHeaderItem;
    return {
      rawValue,
      formattedValue: () => (rawValue === null ? null : formatter.pattern(rawValue, format).label),
      coordinates: [row, column].slice(0, count.length),
      total: [...seriesHeaders[seriesAt], ...sliceHeaders[sliceAt]].some((item) => "totalHeaderItem" in item),
      seriesDesc: series[seriesAt],
      sliceDesc: slices[sliceAt],
    };
  };
  const line = (index: number, dataPoints: () => DataPoint[]): DataLine => ({
    id: String(index),
    dataPoints,
    rawData: () => dataPoints().map(({ rawValue }) => rawValue),
  });
  const series = seriesHeaders.map((items, index): DataSeries => {
    const [order] = items.flatMap((item) =>
      Object.values(item).flatMap((body) => body.order ?? body.measureIndex ?? []),
    );
    return {
      ...line(index, () => sliceHeaders.map((_, at) => point(index, at))),
      measureDescriptor: measures[order],
      measureTitle: () => measures[order].measureHeaderItem.name,
      scopeTitles: () => titlesOf(items),
    };
  });
  const slices = sliceHeaders.map((items, index): DataSlice => ({
    ...line(index, () => seriesHeaders.map((_, at) => point(at, index))),
    sliceTitles: () => titlesOf(items),
  }));
  return { series, slices };
}

function definitionAccess({ attributes, measures }: ExecutionDefinition) {
  const measureIndex = (id: string): number => measures.map(measureLocalId).indexOf(id);
  return {
    attributes: (): Attribute[] => attributes,
    measures: (): Measure[] => measures,
    measure: (id: string): Measure | undefined => measures[measureIndex(id)],
    measureIndex,
  };
}

function metaAccess({ result, headerItems }: DataView) {
  const measures = measureDescriptors(result);
  return {
    dimensions: () => result.dimensions,
    attributeDescriptors: () => attributeDescriptors(result.dimensions),
    measureDescriptors: () => measures,
    measureDescriptor: (id: string) => measures.find((item) => item.measureHeaderItem.localIdentifier === id),
    allHeaders: () => headerItems,
    attributeHeaders: () =>
      headerItems.map((levels, dimension) =>
        levels.filter((_, level) => "attributeHeader" in result.dimensions[dimension].headers[level]),
      ),
  };
}

function rawAccess({ data, totalCount, totals, totalTotals }: DataView) {
  return {
    isEmpty: () => totalCount.includes(0),
    firstDimSize: () => totalCount[0],
    secondDimSize: () => totalCount[1],
    data: () => data,
    dataAt: (index: number) => data[index],
    singleDimData: () => data.flat(),
    twoDimData: () => (totalCount.length === 1 ? [data] : data) as DataValue[][],
    hasTotals: () => totals !== undefined,
    totals: () => totals,
    rowTotals: () => totals?.[0],
    columnTotals: () => totals?.[1],
    totalOfTotals: () => totalTotals,
  };
}

/** Reads a data view as series and slices, whichever way it is laid out. */
export class DataViewFacade {
  readonly definition: ExecutionDefinition;

  private constructor(readonly dataView: DataView) {
    this.definition = dataView.definition;
  }

  static for(dataView: DataView): DataViewFacade {
    return new DataViewFacade(dataView);
  }

  result(): ExecutionDescription {
    return this.dataView.result;
  }

  def(): ReturnType<typeof definitionAccess> {
    return definitionAccess(this.definition);
  }

  meta(): ReturnType<typeof metaAccess> {
    return metaAccess(this.dataView);
  }

  rawData(): ReturnType<typeof rawAccess> {
    return rawAccess(this.dataView);
  }

  data(): { series(): SeriesCollection; slices(): Collection<DataSlice> } {
    const { series, slices } = readLines(this.dataView);
    const allForMeasure = (measure: Measure | string): DataSeries[] =>
      series.filter(
        (one) => one.measureDescriptor.measureHeaderItem.localIdentifier === measureLocalId(measure),
      );
    return {
      series: () => ({
        ...collection(series),
        allForMeasure,
        firstForMeasure: (measure) => allForMeasure(measure)[0],
      }),
      slices: () => collection(slices),
    };
  }
}
