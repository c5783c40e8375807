import { quoteSome } from "../columns/cells.js";
import type { Level, OpenColumn, TableBuilder } from "../columns/table-builder.js";
import { checkLimit } from "../limits.js";

export type JsonObject = Record<string, unknown>;

/** An object whose values its rows inherit. */
export interface Around {
  values: JsonObject;
  level: Level;
}

export const isList = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.some((item) => typeof item === "object" && item !== null);

/** Turns row objects into columns. A nested object's values get headings such as `result.value`. */
export class ObjectWriter {
  /** By the height of a level, and the key as it was spelled. Null for a key that is left out. */
  private readonly known: Map<string, OpenColumn | null>[] = [];
  private readonly lists = new Set<string>();

  constructor(private readonly table: TableBuilder) {}

  add(row: JsonObject, level: Level, around: readonly Around[] = []): void {
    let hasKeys = false;
    for (const outer of around) hasKeys = this.addValues(outer.values, outer.level, "", 0) || hasKeys;
    if (this.addValues(row, level, "", 0) || hasKeys) this.table.endRows();
  }

  /** Undefined if no list was left out. */
  listsMessage(): string | undefined {
    return this.lists.size
      ? `The nested lists ${quoteSome(this.lists)} are left out. Set rows-path to make rows of one.`
      : undefined;
  }

  /** Whether there were any. */
  private addValues(row: JsonObject, level: Level, prefix: string, depth: number): boolean {
    checkLimit("levels of nesting", depth);
    let hasKeys = false;
    for (const key in row) {
      const name = prefix + key;
      const value = row[key];
      // On the page thread the loop also meets what the page's libraries have added to every object.
      const column = typeof value !== "function" && this.columnOf(name, level);
      if (!column) continue;
      hasKeys = true;
      if (typeof value !== "object" || value === null) column.builder.set(this.table.length, value);
      else if (Array.isArray(value) && !isList(value))
        column.builder.set(this.table.length, value.join(", "));
      else {
        column.isOptional = true;
        if (Array.isArray(value)) this.lists.add(name);
        else this.addValues(value as JsonObject, level, `${name}.`, depth + 1);
      }
    }
    return hasKeys;
  }

  private columnOf(key: string, level: Level): OpenColumn | null {
    const known = (this.known[level.height] ??= new Map());
    let column = known.get(key);
    if (column !== undefined) return column;
    checkLimit("columns", known.size + 1);
    column = /(^|\.)(@odata\.|__metadata$|__deferred$)/.test(key)
      ? null
      : this.table.column(headingOf(key), { level, origin: level.height ? "outer" : undefined });
    known.set(key, column);
    return column;
  }
}

const headingOf = (key: string): string => key.trim().normalize() || "Column";
