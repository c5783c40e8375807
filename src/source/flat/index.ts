import type { Catalog } from "../../model/catalog.js";
import type { Notice } from "../../model/errors.js";
import type { Settings } from "../../model/settings.js";
import type { Resource, Table } from "../../model/tables.js";
import { TimeZone } from "../../model/time-zone.js";
import { catalogOf } from "./catalog.js";
import { ColumnReader } from "./column-reader.js";
import { judgeEntries, shareOut } from "./datasets.js";
import { readEntries, type RoleNumbers } from "./entries.js";
import { checkLimit } from "./limits.js";
import { matchColumns, readMeasures } from "./measures.js";
import { checkColumns, checkRoles, type FlatOptions } from "./options.js";
import { findRoles } from "./roles.js";
import { TableReader, type FlatInput, type PageSummary } from "./table-reader.js";
import { readUnits } from "./units.js";

export type { FlatInput, FlatOptions };

/** The zone is that of times with no offset. The locale suggests the code page of a file that is not Unicode. */
export type FlatSettings = Pick<Settings, "timeZone"> & Partial<Settings>;

export interface FlatTable {
  catalog: Catalog;
  /** Every resource of the catalog. A blank cell is a value row whose value is blank. */
  tables: { resource: Resource; table: Table }[];
  notices: Notice[];
  headings: string[];
  rowCount: number;
}

const MAX_NOTICES = 8;

const NUMBER_ROLES = {
  timestamp: "TIMESTAMP",
  cycle_time: "CYCLE_TIME",
  result: "PROCESS_RESULT",
  lsl: "PARAMETRIC_QUANTITATIVE",
  usl: "PARAMETRIC_QUANTITATIVE",
} as const;

/** Reads a flat table that comes in pages. It does no I/O, and runs in the worker and on the server. */
export class FlatReader {
  private readonly messages = new Set<string>();
  readonly notify = (message: string): void => void this.messages.add(message);
  private readonly pages: TableReader;

  constructor(
    private readonly options: FlatOptions,
    private readonly settings: FlatSettings,
  ) {
    this.pages = new TableReader(options, settings.locale ?? "en", this.notify);
  }

  add(page: FlatInput): PageSummary {
    return this.pages.add(page);
  }

  finish(): FlatTable {
    const { options, notify } = this;
    const table = this.pages.finish();
    const headings = table.columns.map(({ heading }) => heading);
    const roles = findRoles(table, checkRoles(options.fields));
    const names = [...new Set([...headings, ...(roles.dataset?.values.map(String) ?? [])])];
    const declarations = matchColumns(checkColumns(options.columns), names, notify);
    const reader = new ColumnReader(table, options, new TimeZone(this.settings.timeZone), notify);
    const numbers: RoleNumbers = {};
    for (const role of Object.keys(NUMBER_ROLES) as (keyof RoleNumbers)[]) {
      const column = roles[role];
      if (column)
        numbers[role] = reader.numbers(column, NUMBER_ROLES[role], declarations.get(column.heading));
    }
    const units = readUnits(roles, table.length, numbers.timestamp, notify);
    const entries = readEntries(roles, numbers, units);
    const measures = readMeasures(table, roles, numbers, entries, reader, declarations);
    judgeEntries(measures, entries);
    let count = 0;
    const datasets = measures.flatMap((measure) => {
      const shares = shareOut(measure, entries);
      checkLimit("datasets", (count += shares.length));
      return shares;
    });

    const held = (kind: Resource["kind"], id: string, table: Table): FlatTable["tables"][number] => ({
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
    const catalog = catalogOf(table, roles, units, entries, datasets);
    return { catalog, tables, notices: this.notices(), headings, rowCount: table.length };
  }

  private notices(): Notice[] {
    const messages = [...this.messages];
    const rest = messages.length > MAX_NOTICES + 1 ? messages.splice(MAX_NOTICES) : [];
    if (rest.length) messages.push(`There are ${rest.length} more such messages about this table.`);
    return messages.map((message, index) => ({ id: `flat:${index}`, message }));
  }
}

/** Reads a whole flat table: CSV, JSON or JSON Lines, as bytes, text or rows. */
export function readFlat(input: FlatInput, options: FlatOptions, settings: FlatSettings): FlatTable {
  const reader = new FlatReader(options, settings);
  reader.add(input);
  return reader.finish();
}
