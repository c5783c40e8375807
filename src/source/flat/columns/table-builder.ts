import { looseName } from "../../../model/catalog.js";
import type { MeasureType } from "../../../model/measure-key.js";
import { checkLimit, FLAT_LIMITS } from "../limits.js";
import type { FieldRoles } from "../options.js";
import { isEmpty, quoteSome, resized, writtenCells, pickCells, type AnyCells, type Raw } from "./cells.js";
import { ColumnBuilder } from "./column-builder.js";

/** What a file says of a column beside its values. A limit is one for all rows, or one for each. */
export interface Specification {
  lsl?: Raw | Float64Array;
  usl?: Raw | Float64Array;
  nominal?: Raw;
  upper_tolerance?: Raw;
  lower_tolerance?: Raw;
  unit?: Raw;
}

/** Files and blocks may differ in their limits, so each specification holds for some rows. */
export interface SpecifiedRows {
  start: number;
  end: number;
  specification: Specification;
}

/** A level of nested JSON. Where levels share a key, the lowest rank keeps it, and the others' go under their names. */
export interface Level {
  name: string;
  rank: number;
  /** 0 for the rows themselves, and more for each level around them. */
  height: number;
}

interface ColumnFacts {
  heading: string;
  /** Set where the values are handed down to rows: from a title block, from JSON around them, or as a file's name. */
  origin?: "title" | "outer" | "file";
  level?: Level;
  /** The type that a format with types gave it. Its numbers are then parsed already. */
  stated?: { type?: MeasureType; dateOnly?: boolean; isProvisional?: boolean };
  /** It is left out if it has no values. */
  isOptional?: boolean;
  specified?: SpecifiedRows[];
  /** The tester's verdict on each cell. */
  verdicts?: Int8Array;
}

export interface OpenColumn extends ColumnFacts {
  builder: ColumnBuilder;
}

export interface RawColumn extends ColumnFacts {
  cells: AnyCells;
  /** Its key in the JSON, where its heading also has the name of its level. */
  key?: string;
  /** The columns that have its key at some level of the JSON, itself included, from the outermost in. */
  namesakes?: RawColumn[];
}

export interface RawTable {
  length: number;
  /** How many rows earlier batches had. */
  offset: number;
  columns: RawColumn[];
  delimiter?: string;
  /** The roles that the file's format or layout brings, or "auto" where it means little without any. */
  ownFields?: FieldRoles | "auto";
  /** Limits or titles have come that are also about the rows of an earlier batch. */
  revisesEarlierRows?: boolean;
}

const SPECIFICATION_KEYS = ["lsl", "usl", "nominal", "upper_tolerance", "lower_tolerance", "unit"] as const;

/** Gathers the rows of any number of files into columns, which join by heading. */
export class TableBuilder {
  length = 0;
  expectedLength = 0;
  delimiter: string | undefined;
  ownFields: RawTable["ownFields"];
  revisesEarlierRows = false;
  private offset = 0;
  private readonly columns = new Map<string, OpenColumn>();
  private readonly byLooseName = new Map<string, OpenColumn>();

  /** It makes room ahead for no more than `roomForCells`. */
  constructor(
    private readonly notify: (message: string) => void,
    private readonly roomForCells = FLAT_LIMITS.cells,
  ) {}

  get width(): number {
    return this.columns.size;
  }

  find(heading: string): OpenColumn | undefined {
    return this.columns.get(heading);
  }

  /** `facts` describe a column that is new. */
  column(heading: string, facts: Omit<ColumnFacts, "heading"> = {}): OpenColumn {
    const key = facts.level?.height ? `${facts.level.height}\0${heading}` : heading;
    let column = this.columns.get(key);
    if (column) return column;
    checkLimit("columns", this.columns.size + 1);
    checkLimit("cells", this.length * (this.columns.size + 1));
    column = { heading, ...facts, builder: new ColumnBuilder(this) };
    this.columns.set(key, column);
    if (key === heading) this.byLooseName.set(looseName(heading), column);
    return column;
  }

  /** The columns for one line of headings. A heading that an earlier file spelled in another case joins that one. */
  columnsFor(headings: string[]): OpenColumn[] {
    const taken = new Set(headings.map((heading) => this.columns.get(heading)));
    return headings.map((heading) => {
      const similar = this.columns.has(heading) ? undefined : this.byLooseName.get(looseName(heading));
      const column = similar && !taken.has(similar) ? similar : this.column(heading);
      taken.add(column);
      return column;
    });
  }

  endRows(count = 1): void {
    this.length += count;
    if (this.length > FLAT_LIMITS.rows) checkLimit("rows", this.length);
    if (this.length * this.columns.size > FLAT_LIMITS.cells) checkLimit("cells", Infinity);
  }

  /** Makes room for about this many more rows, as far as the limits allow. */
  expect(rows: number): void {
    const most = Math.min(FLAT_LIMITS.rows, this.roomForCells / Math.max(1, this.width));
    // Growing by at least half keeps many small files from copying the columns for each.
    const wanted = Math.max(this.length + rows, this.length * 1.5);
    if (this.length + rows > this.expectedLength) this.expectedLength = Math.ceil(Math.min(wanted, most));
  }

  /** Gives the rows from `start` on one value. */
  fill({ builder }: OpenColumn, start: number, value: Raw | undefined): void {
    if (value !== undefined) for (let row = start; row < this.length; row++) builder.set(row, value);
  }

  /** Applies to the rows from `start` on. */
  specify(column: OpenColumn, start: number, specification: Specification): void {
    const last = (column.specified ??= []).at(-1);
    const isSame = SPECIFICATION_KEYS.every((key) => last?.specification[key] === specification[key]);
    if (last && isSame && last.end === start) last.end = this.length;
    else column.specified.push({ start, end: this.length, specification });
  }

  judge(column: OpenColumn, start: number, verdicts: Int8Array): void {
    const end = start + verdicts.length;
    column.verdicts ??= new Int8Array(0);
    if (end > column.verdicts.length) column.verdicts = resized(column.verdicts, end * 2, -1);
    column.verdicts.set(verdicts, start);
  }

  /** What it gives back undoes all that was added since. */
  checkpoint(): () => void {
    const { length, width, delimiter, ownFields } = this;
    return () => {
      for (const [key, column] of [...this.columns].slice(width)) {
        this.columns.delete(key);
        if (this.byLooseName.get(looseName(key)) === column) this.byLooseName.delete(looseName(key));
      }
      for (const column of this.columns.values()) {
        // The row that was being written is undone too.
        column.builder.truncate(length, this.length + 1);
        column.verdicts?.fill(-1, length);
        column.specified &&= specifiedWithin(column.specified, 0, length);
      }
      Object.assign(this, { length, delimiter, ownFields });
    };
  }

  /** Takes the rows out. The columns stay open for more. */
  take(): RawTable {
    const { length, offset, delimiter, ownFields, revisesEarlierRows } = this;
    const columns = [...this.columns.values()].map((open): RawColumn => {
      const { builder, verdicts, ...facts } = open;
      Object.assign(open, { builder: new ColumnBuilder(this), specified: undefined, verdicts: undefined });
      return { ...facts, verdicts: verdicts && resized(verdicts, length, -1), cells: builder.finish(length) };
    });
    this.offset += length;
    this.length = 0;
    this.expectedLength = 0;
    const kept = columns.filter(({ isOptional, cells }) => !isOptional || !isEmpty(cells));
    return { length, offset, columns: this.nameClashes(kept), delimiter, ownFields, revisesEarlierRows };
  }

  /** Moves the rows from `start` on out of a table that was just taken, and back in here. */
  putBack(table: RawTable, start: number): RawTable {
    const range = (from: number, to: number): Int32Array =>
      new Int32Array(to - from).map((_, at) => from + at);
    const [head, tail] = [range(0, start), range(start, table.length)];
    const columns = table.columns.map((column) => {
      const open = this.column(column.key ?? column.heading, column);
      const { codes, values } = writtenCells(pickCells(column.cells, tail));
      codes.forEach((code, row) => open.builder.set(row, values[code]));
      open.specified = column.specified && specifiedWithin(column.specified, start, table.length);
      open.verdicts = column.verdicts?.slice(start);
      return Object.assign(column, {
        cells: pickCells(column.cells, head),
        specified: column.specified && specifiedWithin(column.specified, 0, start),
        verdicts: column.verdicts?.subarray(0, start),
      });
    });
    this.length = tail.length;
    this.offset -= tail.length;
    return { ...table, length: start, columns };
  }

  private nameClashes(columns: RawColumn[]): RawColumn[] {
    const byHeading = new Map<string, RawColumn[]>();
    for (const column of columns)
      byHeading.set(column.heading, [...(byHeading.get(column.heading) ?? []), column]);
    const renamed: string[] = [];
    for (const [heading, namesakes] of byHeading) {
      if (namesakes.length === 1) continue;
      const [, ...others] = namesakes.sort((a, b) => (a.level?.rank ?? 0) - (b.level?.rank ?? 0));
      for (const other of others) {
        other.key = heading;
        other.heading = `${other.level?.name ?? "rows"}.${heading}`;
        while (byHeading.has(other.heading)) other.heading += "'";
        byHeading.set(other.heading, [other]);
        renamed.push(other.heading);
      }
      namesakes.sort((a, b) => (b.level?.height ?? 0) - (a.level?.height ?? 0));
      for (const column of namesakes) column.namesakes = namesakes;
    }
    if (renamed.length)
      this.notify(
        `Some keys occur at several levels of the JSON. Each level is a column of its own, so there are also ${quoteSome(renamed)}. Name one in fields to give it a role.`,
      );
    return columns;
  }
}

/** What holds for the rows from `from` up to `to`, counted from the first of them. */
function specifiedWithin(specified: SpecifiedRows[], from: number, to: number): SpecifiedRows[] {
  return specified
    .filter(({ start, end }) => start < to && end > from)
    .map(({ start, end, specification }) => {
      const cut = (limit: Specification["lsl"]): Specification["lsl"] =>
        limit instanceof Float64Array ? limit.subarray(Math.max(0, from - start), to - start) : limit;
      return {
        start: Math.max(start, from) - from,
        end: Math.min(end, to) - from,
        specification: { ...specification, lsl: cut(specification.lsl), usl: cut(specification.usl) },
      };
    });
}
