import type { ColumnStyle } from "../../engine/units/describe.js";
import type { GroupSummary } from "../../engine/units/groups.js";
import type { Cell, GroupLine, UnitLine, UnitWindow, WindowRequest } from "../../engine/units/window.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import { keyOf, resultKind } from "../../model/keys.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import type { MeasuresStore } from "../../state/store.js";
import type { Look } from "../../ui/cells/index.js";
import type { Span, TableWindow } from "../../ui/table/model.js";
import { within } from "../../ui/table/viewport.js";
import type { Layout } from "./layout.js";

/** All that decides what the grid shows, but for the scroll position. */
export interface GridRequest extends Omit<WindowRequest, "offset" | "limit"> {
  /** One per column: the serial number, the pinned keys, then the rest. */
  keys: MeasureKey[];
  frozen: number;
  /** Each key's load status, so that a key which arrives is asked for again. */
  statuses: string[];
}

export interface GridColumn {
  index: number;
  id: string;
  key: MeasureKey;
  field: Field;
  /** Its place in the page's cells, summaries and styles; -1 if it is outside the page. */
  slot: number;
  look: Look & { style: ColumnStyle };
  isNumeric: boolean;
}

export interface GridPage extends UnitWindow {
  request: GridRequest;
  fields: FieldIndex;
  window: TableWindow;
  columns: GridColumn[];
  /** These are the first rows of a download that is still going, so the counts are no totals. */
  isEarly: boolean;
  /** Only a page for paper has them: each column's summary over all rows, by its slot. */
  totals?: (GroupSummary | null)[];
}

const CELLS_PER_STEP = 2000;

export const isGroup = (line: object | undefined): line is GroupLine =>
  line !== undefined && "groupId" in line;

export const lineAt = (page: GridPage, row: number): UnitLine | GroupLine | undefined =>
  page.lines[row - page.window.rows.start];

/** The rows that have the first of each kind of cell. What sets kinds apart is what changes a cell's markup. */
export function unusualRows({ lines, window }: GridPage): number[] {
  const seen: Set<string>[] = [];
  const isNew = (cell: Cell | null, slot: number): boolean => {
    const traits = cell?.members.map(({ value, verdict, attempts, unit, href }) =>
      [value === null, value === 0, verdict, attempts > 1, !unit, !href].join(),
    );
    const kinds = (seen[slot] ??= new Set());
    const before = kinds.size;
    for (const kind of [`${cell?.memberCount}`, ...(traits ?? [])]) kinds.add(kind);
    return kinds.size > before;
  };
  const firstGroup = lines.find(isGroup);
  return lines.flatMap((line, at) => {
    const isUnusual = isGroup(line) ? line === firstGroup : line.cells.filter(isNew).length > 0;
    return isUnusual ? window.rows.start + at : [];
  });
}

/** A flat table without serial numbers names its units by their place, which new data may give to other rows. */
const isNumbered = ({ columns }: GridPage): boolean => columns[0].field.component.identifier_name === "Row";

/** A unit may be listed under several groups. A numbered one is known by its values in the `compared` columns too. */
export function lineKey(page: GridPage, row: number, compared: string[]): string | undefined {
  const line = lineAt(page, row);
  if (!line || isGroup(line)) return line?.groupId;
  const columns = comparedColumns(page, compared);
  if (columns.some(({ slot }) => slot < 0)) return undefined;
  const values = columns.map(({ slot }) => line.cells[slot]?.members.map(({ value }) => value));
  return JSON.stringify({ id: line.unit.id, in: line.group, values });
}

const comparedColumns = (page: GridPage, compared: string[]): GridColumn[] =>
  isNumbered(page) ? page.columns.filter(({ index, id }) => index > 0 && compared.includes(id)) : [];

/** Some rows, with only the columns that `lineKey` needs. */
export function loadKeyPage(
  store: MeasuresStore,
  page: GridPage,
  rows: Span,
  compared: string[],
): Promise<GridPage> {
  const keys = [page.request.keys[0], ...comparedColumns(page, compared).map(({ key }) => key)];
  const window = { rows, columns: { start: 0, end: keys.length } };
  return loadPage(store, { ...page.request, keys, frozen: 1 }, window, undefined, page.isEarly);
}

/** Equal while the rows are the same rows in the same order, data changes aside. */
export const orderOf = ({ scope, sortBy, groupBy }: GridRequest): string =>
  JSON.stringify([scope, sortBy.map(({ key, direction }) => [keyId(key), direction]), groupBy.map(keyId)]);

export function gridRequest(store: MeasuresStore, fields: FieldIndex, layout: Layout): GridRequest {
  const { componentId, keys, sortBy, groupBy } = store.state;
  const scope = store.scope();
  const plainSerial = keyOf(fields.property(componentId, "identifier"));
  const serial = keys.find((key) => keyId(key) === keyId(plainSerial)) ?? plainSerial;
  const others = keys.filter((key) => key !== serial);
  const pinned = others.filter((key) => layout.pinned.includes(keyId(key)));
  const shown = [serial, ...pinned, ...others.filter((key) => !pinned.includes(key))];
  // A key that failed is reported above the rows and must not take them with it.
  const hasNotFailed = (key: MeasureKey): boolean => store.loadStateOf(key).status !== "failed";
  return {
    scope,
    sortBy: sortBy.filter(({ key }) => hasNotFailed(key)),
    groupBy: groupBy.filter(hasNotFailed),
    collapsed: layout.collapsed,
    keys: shown,
    frozen: 1 + pinned.length,
    statuses: shown.map((key) => store.loadStateOf(key).status),
  };
}

export async function loadPage(
  store: MeasuresStore,
  request: GridRequest,
  window: TableWindow,
  signal: AbortSignal | undefined,
  mayBeEarly = false,
): Promise<GridPage> {
  const { rows } = window;
  const fields = store.state.fields!;
  // The serial number comes with every line.
  const keys = request.keys.filter(
    (_, index) => index > 0 && (index < request.frozen || within(window.columns, index)),
  );
  const asked = { ...request, keys, offset: rows.start, limit: rows.end - rows.start };
  const early = mayBeEarly ? await store.query("units.preview", asked, { signal }) : null;
  const answer = early ?? (await store.query("units.window", asked, { signal }));
  const columns = request.keys.map((key, index): GridColumn => {
    const field = fields.fieldOf(key);
    const slot = keys.indexOf(key);
    const style = answer.styles[slot] ?? { kind: resultKind(field, key) };
    const look = { type: field.type, style, formatting: key.formatting, inTable: true };
    return {
      index,
      id: keyId(key),
      key,
      field,
      slot,
      look,
      isNumeric: ["number", "duration"].includes(style.kind),
    };
  });
  return { ...answer, request, fields, window, columns, isEarly: early !== null };
}

/** Every column of some rows, with its total. */
export async function loadPaperPage(
  store: MeasuresStore,
  { request, isEarly }: GridPage,
  rows: Span,
  signal: AbortSignal,
): Promise<GridPage> {
  const { scope, keys } = request;
  const read = (span: Span): Promise<GridPage> =>
    loadPage(store, request, { rows: span, columns: { start: 0, end: keys.length } }, signal, isEarly);
  // In several steps, so that neither the engine nor the page is held up for long.
  const step = Math.ceil(CELLS_PER_STEP / keys.length);
  const stepFrom = (start: number): Span => ({ start, end: Math.min(start + step, rows.end) });
  const page = await read(stepFrom(rows.start));
  for (let start = rows.start + step; start < rows.end; start += step)
    page.lines.push(...(await read(stepFrom(start))).lines);
  const totals: GridPage["totals"] = [];
  for (const key of page.isEarly ? [] : keys.slice(1))
    totals.push(...(await store.query("units.summary", { scope, keys: [key] }, { signal })));
  return { ...page, window: { ...page.window, rows }, totals };
}
