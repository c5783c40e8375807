import { badRequest } from "../../model/errors.js";
import type { FlatTable } from "../../source/flat/index.js";

/** The table with its one process under another name. */
export function renameProcess(file: FlatTable, name: string): FlatTable {
  const { catalog } = file;
  if (catalog.processes.length !== 1) throw badRequest("--process is for files with one process.");
  const [process] = catalog.processes;
  const renamed = (reference: string): string =>
    reference.slice(0, reference.lastIndexOf(".")) === process.id
      ? name + reference.slice(process.id.length)
      : reference;
  return {
    ...file,
    catalog: {
      ...catalog,
      processes: [{ ...process, id: name, name }],
      datasets: catalog.datasets.map((dataset) => ({ ...dataset, process_id: name })),
      aliases: Object.fromEntries(
        Object.entries(catalog.aliases ?? {}).map(([alias, to]) => [alias, renamed(to)]),
      ),
      absent_fields: catalog.absent_fields?.map(renamed),
    },
    tables: file.tables.map(({ resource, table }) => ({
      resource: resource.kind === "entries" ? { ...resource, id: name } : resource,
      table,
    })),
  };
}
