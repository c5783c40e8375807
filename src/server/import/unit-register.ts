import { dictionarySize, textAt, type TextColumn } from "../../model/columns.js";
import type { InstanceTable } from "../../model/tables.js";
import type { Workings } from "../../source/flat/plant/plant-builder.js";
import { UNIT_ROLES } from "../../source/flat/plant/units.js";
import type { TableRow } from "../database/database.js";
import { rowSetOf, type CellReader } from "../database/row-sets.js";
import { raw, sql } from "../database/sql.js";
import { slicesOf, type Ledger } from "./ledger.js";
import { NumberList, TextIndex } from "./off-heap.js";

/** A batch's units, by the codes of their ids there. */
export interface BatchUnits {
  /** Each one's number in the register. */
  numbers: Int32Array;
  /** Null where the reader numbered a row that has none. Such a unit is never one that the database has. */
  serialOf(code: number): string | null;
}

/** The latest that the rows have said of one property of each unit. */
class Statements {
  private readonly texts = new TextIndex();
  /** The text's number plus 1. */
  private readonly codes = new NumberList();
  private readonly times = new NumberList();

  note(unit: number, text: string, time: number): void {
    if (this.codes.get(unit) && time < this.times.get(unit)) return;
    this.codes.set(unit, this.texts.add(text) + 1);
    this.times.set(unit, time);
  }

  of(unit: number): string | null {
    const code = this.codes.get(unit);
    return code ? this.texts.textOf(code - 1) : null;
  }
}

const STORED_COLUMNS = ["id", "component_id", "identifier", ...UNIT_ROLES, "work_order_phase"];

/** The units that an import meets. They are written at its end, since any later row may change their status. */
export class UnitRegister {
  /** The number of the component, a comma and the identifier. */
  private readonly names = new TextIndex();
  private readonly components = new TextIndex();
  /** 0 until the unit is known to be needed. */
  private readonly ids = new NumberList();
  /** The new units, in the order of their ids. */
  private readonly created = new NumberList();
  private readonly hasNewEntry = new NumberList();
  private readonly statements = new Map(UNIT_ROLES.map((role) => [role, new Statements()]));

  constructor(private readonly ledger: Ledger) {}

  async meet({ roles, units }: Workings): Promise<BatchUnits> {
    const numbers = new Int32Array(dictionarySize(units.ids.dictionary));
    const isNamed = new Uint8Array(numbers.length);
    const placeOfCode = new Int32Array(numbers.length);
    units.ids.codes.forEach((code, place) => (placeOfCode[code] = place));
    const hasSerials = Boolean(roles.identifier ?? roles.entry);

    for (const { component, instances } of units.components) {
      const { codes } = instances.id as TextColumn;
      const prefix = `${this.components.add(component.id)},`;
      for (const rows of slicesOf(instances.length)) {
        const unmet = new Map<string, number>();
        for (const row of rows) {
          const code = codes[row];
          const identifier = textAt(instances.identifier, row)!;
          const known = this.names.size;
          numbers[code] = this.names.add(prefix + identifier);
          isNamed[code] = Number(hasSerials && !/^\(row \d+\)$/.test(identifier));
          if (isNamed[code] && numbers[code] === known) unmet.set(identifier, known);
          this.noteProperties(
            numbers[code],
            instances,
            row,
            (role) => units.statedAt.get(role)![placeOfCode[code]],
          );
        }
        await this.identify(component.id, unmet);
      }
    }
    return { numbers, serialOf: (code) => (isNamed[code] ? this.identifierOf(numbers[code]) : null) };
  }

  /** 0 for a unit without a serial number that has no new entry. */
  idOf(unit: number): number {
    return this.ids.get(unit);
  }

  /** Gives the id of a unit that gets a new entry. Only such a unit changes, so an old file cannot undo a newer. */
  use(unit: number): number {
    this.hasNewEntry.set(unit, 1);
    return this.ids.get(unit) || this.create(unit);
  }

  async write(): Promise<void> {
    const { ledger, created } = this;
    await this.replaceChanged();
    const componentOf = (unit: number): string => this.components.textOf(parseInt(this.names.textOf(unit)));
    const columns: Record<string, CellReader> = {
      id: (row) => ledger.lastStoredIds.units + row + 1,
      component_id: (row) => componentOf(created.get(row)),
      identifier: (row) => this.identifierOf(created.get(row)),
    };
    for (const [role, statements] of this.statements)
      columns[role] = (row) => statements.of(created.get(row));
    if (ledger.added.units) await ledger.writer.insert("units", [{ length: ledger.added.units, columns }]);
  }

  private identifierOf(unit: number): string {
    const name = this.names.textOf(unit);
    return name.slice(name.indexOf(",") + 1);
  }

  private noteProperties(
    unit: number,
    instances: InstanceTable,
    row: number,
    timeOf: (role: (typeof UNIT_ROLES)[number]) => number,
  ): void {
    for (const [role, statements] of this.statements) {
      const text = textAt(instances[role], row);
      if (text !== null) statements.note(unit, text, timeOf(role));
    }
  }

  /** Those that the database lacks are numbered now, so that units keep the order of the files. */
  private async identify(componentId: string, bySerial: Map<string, number>): Promise<void> {
    const isOwn = sql`component_id = ${componentId}`;
    const serials = [...bySerial.keys()];
    for await (const rows of this.ledger.lookUp("units", sql`id, identifier`, isOwn, "identifier", serials))
      for (const [id, serial] of rows) this.ids.set(bySerial.get(String(serial))!, Number(id));
    for (const unit of bySerial.values()) if (!this.ids.get(unit)) this.create(unit);
  }

  private create(unit: number): number {
    this.created.set(this.ledger.added.units, unit);
    this.ids.set(unit, this.ledger.takeIds("units"));
    return this.ids.get(unit);
  }

  private async replaceChanged(): Promise<void> {
    const { ledger } = this;
    const { writer, dialect } = ledger;
    const list = sql`${raw(STORED_COLUMNS.join())}, ${dialect.epoch(sql`created_at`)}`;
    const names = [...STORED_COLUMNS, "created_at"];
    const mayChange = (unit: number): boolean =>
      this.hasNewEntry.get(unit) === 1 &&
      this.ids.get(unit) <= ledger.lastStoredIds.units &&
      [...this.statements.values()].some((statements) => statements.of(unit) !== null);
    for (const units of slicesOf(this.names.size)) {
      const byId = new Map(units.filter(mayChange).map((unit) => [this.ids.get(unit), unit]));
      for await (const found of ledger.lookUp("units", list, sql`1 = 1`, "id", [...byId.keys()])) {
        const changed = found.flatMap((cells): TableRow[] => {
          const stored = Object.fromEntries(names.map((name, at) => [name, cells[at]]));
          const row = { ...stored };
          for (const [role, statements] of this.statements)
            row[role] = statements.of(byId.get(Number(stored.id))!) ?? stored[role];
          return UNIT_ROLES.some((role) => row[role] !== stored[role]) ? [row] : [];
        });
        if (changed.length === 0) continue;
        await writer.remove(
          "units",
          changed.map(({ id }) => Number(id)),
        );
        await writer.insert("units", [rowSetOf(changed)]);
      }
    }
  }
}
