// Collects a tester's runs and their readings, in any order of measures, into `Records`.
import { badData, checkLimit } from "../flat/limits.js";
import type { FieldRoles, Role } from "../flat/options.js";
import type { RecordColumn, Records } from "./records.js";

type ColumnType = RecordColumn["type"];

/** A column that describes the run itself, such as its serial number or station. */
export interface RunColumn {
  heading: string;
  type: ColumnType;
  role?: Role;
}

export interface Reading {
  name: string;
  /** Absent for a step that has only a verdict. NaN for a number that could not be measured. */
  value?: number | string | boolean;
  unit?: string;
  lsl?: number;
  usl?: number;
  passed?: boolean;
}

type Cell = number | string | boolean | null | undefined;

/** Numbers by row, which take no room while they are all the same. */
class Limits {
  private common: number | undefined;
  private byRow: number[] | undefined;

  set(row: number, limit: number): void {
    this.common ??= limit;
    if (!this.byRow && Object.is(limit, this.common)) return;
    this.byRow ??= [];
    while (this.byRow.length < row) this.byRow.push(this.common);
    this.byRow.push(limit);
  }

  finish(length: number): number | Float64Array | undefined {
    if (this.byRow) return padded(this.byRow, length);
    return Number.isNaN(this.common) ? undefined : this.common;
  }
}

function padded(numbers: number[], length: number): Float64Array {
  const column = new Float64Array(length).fill(NaN);
  column.set(numbers);
  return column;
}

/** Rows are set in ascending order. */
class ColumnBuilder {
  private readonly cells: (number | string | null)[] = [];
  private readonly verdicts: number[] = [];
  private readonly lsl = new Limits();
  private readonly usl = new Limits();

  constructor(
    readonly heading: string,
    readonly type: ColumnType,
    readonly unit?: string,
  ) {}

  has(row: number): boolean {
    return row < this.cells.length;
  }

  set(row: number, cell: Cell): void {
    const isText = this.type === "text";
    while (this.cells.length < row) this.cells.push(isText ? null : NaN);
    this.cells.push(isText ? String(cell ?? "") || null : Number(cell ?? NaN));
  }

  judge(row: number, { lsl = NaN, usl = NaN, passed }: Reading): void {
    this.lsl.set(row, Number.isFinite(lsl) ? lsl : NaN);
    this.usl.set(row, Number.isFinite(usl) ? usl : NaN);
    if (passed === undefined || this.type === "result") return;
    while (this.verdicts.length < row) this.verdicts.push(-1);
    this.verdicts.push(Number(passed));
  }

  finish(heading: string, length: number): RecordColumn {
    const { type, unit, cells } = this;
    const verdicts = this.verdicts.length ? new Int8Array(length).fill(-1) : undefined;
    verdicts?.set(this.verdicts);
    const shared = { heading, unit, verdicts, lsl: this.lsl.finish(length), usl: this.usl.finish(length) };
    return type === "text" || type === "untyped"
      ? { ...shared, type, cells: Array.from({ length }, (_, row) => (cells[row] as string) ?? null) }
      : { ...shared, type, cells: padded(cells as number[], length) };
  }
}

const TYPE_OF_VALUE = { number: "number", string: "text", boolean: "boolean", undefined: "result" } as const;

export class RecordsBuilder<Key extends string> {
  private length = 0;
  private readonly described = new Map<Key, ColumnBuilder>();
  /** Several for one name where its type or unit changes, or where a run measures it more than once. */
  private readonly measures = new Map<string, ColumnBuilder[]>();
  private columnCount = 0;

  /** A run column that no run fills is left out, and so is its role. */
  constructor(
    private readonly runColumns: Record<Key, RunColumn>,
    private readonly notify: (message: string) => void,
  ) {}

  addRun(description: Partial<Record<Key, Cell>>, readings: Iterable<Reading>): void {
    const row = this.length++;
    checkLimit("rows", this.length);
    for (const key of Object.keys(description) as Key[]) this.describe(row, key, description[key]);
    for (const reading of readings) {
      const column = this.columnFor(reading, row);
      const { value = reading.passed } = reading;
      column.set(row, typeof value === "number" && !Number.isFinite(value) ? NaN : value);
      column.judge(row, reading);
    }
    checkLimit("cells", this.length * this.columnCount);
  }

  /** For what a file says of a run only later. Rows must come in ascending order. */
  describe(row: number, key: Key, cell: Cell): void {
    if (cell == null || cell === "" || Number.isNaN(cell)) return;
    const { heading, type } = this.runColumns[key];
    if (!this.described.has(key)) this.described.set(key, new ColumnBuilder(heading, type));
    this.described.get(key)!.set(row, cell);
  }

  finish(format: string): Records {
    const { length } = this;
    if (length === 0) throw badData(`The ${format} file holds no finished test run.`);
    const columns: RecordColumn[] = [];
    const fields: FieldRoles = {};
    for (const key of Object.keys(this.runColumns) as Key[]) {
      const { heading, role } = this.runColumns[key];
      const column = this.described.get(key);
      if (column) columns.push(column.finish(heading, length));
      if (column && role) fields[role] = heading;
    }
    const taken = new Set(Object.values<RunColumn>(this.runColumns).map(({ heading }) => heading));
    for (const [name, namesakes] of this.measures) {
      let number = 1;
      for (const column of namesakes) {
        let heading = name;
        while (taken.has(heading)) heading = `${name} #${++number}`;
        taken.add(heading);
        columns.push(column.finish(heading, length));
      }
    }
    if ([...this.measures.values()].some((namesakes) => namesakes.length > 1))
      this.notify(
        'A measure that a run repeats, or whose unit or type changes, has further columns, from "#2".',
      );
    return { length, columns, fields };
  }

  private columnFor({ name, value, unit }: Reading, row: number): ColumnBuilder {
    const type = TYPE_OF_VALUE[typeof value as keyof typeof TYPE_OF_VALUE];
    let namesakes = this.measures.get(name);
    if (!namesakes) this.measures.set(name, (namesakes = []));
    const free = namesakes.find((column) => column.type === type && column.unit === unit && !column.has(row));
    if (free) return free;
    checkLimit("columns", ++this.columnCount);
    namesakes.push(new ColumnBuilder(name, type, unit));
    return namesakes.at(-1)!;
  }
}
