import { createHash } from "node:crypto";
import type { Dataset, Process } from "../../model/catalog.js";
import type { TableRow } from "../database/database.js";
import type { FileRows } from "./file-rows.js";

/** A digest of each entry's content, whatever the order of the columns. Equal rows of a file are told apart by count. */
export function entryKeys(
  rows: FileRows,
  process: Process,
  datasets: Dataset[],
  entries: TableRow[],
  serialOf: (unitId: unknown) => unknown,
): string[] {
  const contents = new Map(
    entries.map(({ id, unit_id, ...rest }) => [id, JSON.stringify([process.id, serialOf(unit_id), rest])]),
  );
  for (const dataset of [...datasets].sort((a, b) => (a.id < b.id ? -1 : 1))) {
    const name = JSON.stringify(dataset.id);
    for (const { entry_id, number_value, text_value, time_value, is_pass } of rows.values(dataset)) {
      const value = JSON.stringify([number_value ?? text_value ?? time_value, is_pass]);
      contents.set(entry_id, contents.get(entry_id) + name + value);
    }
  }
  const seen = new Map<string, number>();
  return entries.map(({ id }) => {
    const digest = createHash("sha256").update(contents.get(id)!).digest("base64url").slice(0, 22);
    seen.set(digest, (seen.get(digest) ?? 0) + 1);
    return `${digest}.${seen.get(digest)}`;
  });
}
