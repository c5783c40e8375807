import type { Catalog } from "../../../model/catalog.js";
import { dictionaryEntries, dictionarySize } from "../../../model/columns.js";
import { MeasuresError } from "../../../model/errors.js";
import type { Resource, Table } from "../../../model/tables.js";
import type { TimeZone } from "../../../model/time-zone.js";
import { pickCells, quote, textOf } from "../columns/cells.js";
import type { RawColumn, RawTable } from "../columns/table-builder.js";
import { checkLimit } from "../limits.js";
import {
  checkColumns,
  checkRoles,
  type CheckedColumn,
  type FieldRoles,
  type FlatOptions,
} from "../options.js";
import { isPlain } from "../sheet/head.js";
import { ColumnReader } from "../types/column-reader.js";
import { Conventions } from "../types/conventions.js";
import { means } from "../words.js";
import { catalogOf } from "./catalog.js";
import { judgeEntries, shareOut, type FlatDataset, type MeasureValues } from "./datasets.js";
import { readEntries, type FlatEntries, type RoleNumbers } from "./entries.js";
import { eachAlone } from "./grouping.js";
import { guessRoles } from "./guess-roles.js";
import { matchColumns, readMeasures } from "./measures.js";
import { reportMessage, reportRoles } from "./report-roles.js";
import { findRoles, joinColumns, type RoleColumns } from "./roles.js";
import { areBothAbove, BOTH_ABOVE, limitsAround } from "./specifications.js";
import { readUnits, type Units } from "./units.js";

export interface FlatPlant {
  catalog: Catalog;
  /** Every resource of the catalog. A blank cell is a value row whose value is blank. */
  tables: { resource: Resource; table: Table }[];
  /** The column that played each role: as the page said, as the format says, or as guessed. */
  fields: FieldRoles;
  /** How many columns there are to show, of which the catalog's default keys may be only some. */
  keyCount: number;
}

/** How a table's rows became its plant. */
export interface Workings {
  table: RawTable;
  roles: RoleColumns;
  /** Each row's. */
  times: Float64Array | undefined;
  units: Units;
  entries: FlatEntries;
  datasets: FlatDataset[];
  conventions: Conventions["used"];
}

export interface BuildRequest {
  /** No entry has rows of two files, so that a file gives the same entries in any company. */
  keepsFilesApart?: boolean;
  observe?(workings: Workings): void;
}

/** Enough rows to tell whether a column holds times. */
const SAMPLED_TIMES = 50;

const hasLimits = ({ beside: { lsl = NaN, usl = NaN } }: MeasureValues): boolean =>
  !Number.isNaN(lsl) || !Number.isNaN(usl);

/** Makes a catalog and its tables of a table's raw columns. */
export class PlantBuilder {
  private readonly conventions: Conventions;
  private readonly reader: ColumnReader;

  constructor(
    private readonly options: FlatOptions,
    private readonly zone: TimeZone,
    private readonly notify: (message: string) => void,
  ) {
    this.conventions = new Conventions(options, zone, notify);
    this.reader = new ColumnReader(this.conventions, zone, notify);
  }

  rolesIn(table: RawTable): { roles: RoleColumns; fields: FieldRoles } {
    this.conventions.use(table);
    return findRoles(table, checkRoles(this.chooseFields(table)));
  }

  build(table: RawTable, { keepsFilesApart, observe }: BuildRequest = {}): FlatPlant {
    const { reader, notify } = this;
    const { roles, fields } = this.rolesIn(table);
    if (fields.value && !table.ownFields && !this.options.fields) notify(reportMessage(fields));
    const datasetNames = roles.dataset ? dictionaryEntries(textOf(roles.dataset.cells).dictionary) : [];
    const names = [...new Set([...table.columns.map(({ heading }) => heading), ...datasetNames])];
    const declarations = matchColumns(checkColumns(this.options.columns), names, notify);
    const numbers = this.readRoleNumbers(roles, declarations);
    const units = readUnits(roles, table, numbers.timestamp, notify);
    const files = keepsFilesApart ? table.columns.find(({ origin }) => origin === "file") : undefined;
    const entries = readEntries(roles, numbers, units, files && textOf(files.cells).codes);
    const measures = readMeasures({ table, roles, numbers, entries, reader, declarations, notify });
    // In a table with a row for each run and no result, the limits that the file brings decide.
    const judging = measures.filter((measure) =>
      roles.value ? measure.isNamedByRows : !roles.result && hasLimits(measure),
    );
    judgeEntries(judging, numbers.entry_result, entries);
    let count = 0;
    const datasets = measures.flatMap((measure) => {
      const shares = shareOut(measure, entries);
      count += shares.length;
      checkLimit("datasets", count);
      return shares;
    });

    const held = (kind: Resource["kind"], id: string, table: Table): FlatPlant["tables"][number] => ({
      resource: { kind, id },
      table,
    });
    const tables = [
      ...units.components.flatMap(({ component: { id }, instances, links }) => [
        held("instances", id, instances),
        held("links", id, links),
      ]),
      ...entries.processes.map(({ process, entries }) => held("entries", process.id, entries)),
      ...datasets.map(({ dataset, values }) => held("values", dataset.id, values)),
    ];
    this.conventions.use({ columns: [] });
    observe?.({
      table,
      roles,
      times: numbers.timestamp,
      units,
      entries,
      datasets,
      conventions: this.conventions.used,
    });
    return { ...catalogOf(table, roles, units, entries, datasets), tables, fields };
  }

  /** The page's roles win over a format's, role by role. */
  private chooseFields(table: RawTable): FieldRoles {
    const { ownFields } = table;
    const given = this.options.fields;
    const stated = typeof given === "object" ? given : {};
    const guess = (): FieldRoles => guessRoles(table, (columns) => this.isTimestamp(table, columns));
    if (ownFields === undefined) {
      if (given) return given === "auto" ? guess() : stated;
      return isPlain(this.options) ? {} : (reportRoles(table, guess) ?? {});
    }
    const own = ownFields === "auto" ? guess() : { ...ownFields };
    // A layout that knows only the serial numbers leaves the rest to be guessed.
    if (given === "auto" && Object.keys(own).length === 1) return { ...guess(), ...own };
    // Files of one test program are one process, which keeps the usual name.
    const process = table.columns.find(({ heading }) => heading === own.process);
    if (process && dictionarySize(textOf(process.cells).dictionary) < 2) delete own.process;
    return { ...own, ...stated };
  }

  /** A guess must not refuse the table. Where the order of day and month is in doubt, the column says so by itself. */
  private isTimestamp(table: RawTable, columns: RawColumn[]): boolean {
    const quiet = new ColumnReader(this.conventions, this.zone, () => {});
    const joined = joinColumns(columns, "timestamp");
    const declared = checkColumns(this.options.columns).get(joined.heading);
    const filledRows = (): Int32Array => {
      const { codes } = textOf(joined.cells);
      return eachAlone(table.length)
        .of.filter((row) => codes[row] >= 0)
        .subarray(0, SAMPLED_TIMES);
    };
    try {
      const order = declared?.date_order ?? this.conventions.orderOf(joined);
      const sample = {
        ...joined,
        cells: pickCells(
          joined.cells,
          table.length > SAMPLED_TIMES * 1000 ? eachAlone(SAMPLED_TIMES).of : filledRows(),
        ),
      };
      const times = quiet.numbers(sample, "TIMESTAMP", { date_order: order });
      const isNow = (time: number): boolean => time > Date.UTC(1990, 0) && time < Date.UTC(2050, 0);
      return times.filter(isNow).length * 2 > times.length;
    } catch (error) {
      if (error instanceof MeasuresError) return false;
      throw error;
    }
  }

  private readRoleNumbers(roles: RoleColumns, declarations: Map<string, CheckedColumn>): RoleNumbers {
    const { reader } = this;
    const read = (
      column: RawColumn | undefined,
      type: "TIMESTAMP" | "CYCLE_TIME" | "PARAMETRIC_QUANTITATIVE",
    ) => column && reader.numbers(column, type, declarations.get(column.heading));
    const verdicts = (column: RawColumn | undefined): Float64Array | undefined =>
      column && reader.verdicts(column, declarations.get(column.heading));
    const timestamp = read(roles.timestamp, "TIMESTAMP");
    const cycleTime = read(roles.cycle_time, "CYCLE_TIME");
    const result = verdicts(roles.result);
    const amounts = (["lsl", "usl", "nominal", "lower_tolerance", "upper_tolerance"] as const).map(
      (role) => roles[role] && reader.limits(roles[role], declarations.get(roles[role].heading)),
    );
    const [lsl, usl, nominals, lower, upper] = amounts;
    const numbers = {
      timestamp,
      cycle_time: cycleTime,
      result,
      entry_result: verdicts(roles.entry_result),
      lsl,
      usl,
    };
    if (!nominals) return numbers;

    const isSize = means(roles.lower_tolerance?.heading, "minus_tolerance");
    const limits = { lsl: new Float64Array(nominals.length), usl: new Float64Array(nominals.length) };
    let isInDoubt = false;
    nominals.forEach((nominal, row) => {
      const below = isSize ? -Math.abs(lower![row]) : (lower?.[row] ?? NaN);
      const above = upper?.[row] ?? NaN;
      const around = limitsAround(nominal, below, above);
      isInDoubt ||= areBothAbove(below, above);
      limits.lsl[row] = lsl && !Number.isNaN(lsl[row]) ? lsl[row] : around.lsl;
      limits.usl[row] = usl && !Number.isNaN(usl[row]) ? usl[row] : around.usl;
    });
    if (isInDoubt) this.notify(`Column ${quote(roles.lower_tolerance!.heading)}: some row ${BOTH_ABOVE}`);
    return { ...numbers, ...limits };
  }
}
