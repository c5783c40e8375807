import { lineageComponents, type Catalog } from "../../../model/catalog.js";
import { COMPONENT_PROPERTIES, PROCESS_PROPERTIES } from "../../../model/field.js";
import { isEmpty } from "../columns/cells.js";
import type { RawTable } from "../columns/table-builder.js";
import { means } from "../words.js";
import type { FlatDataset } from "./datasets.js";
import type { FlatEntries } from "./entries.js";
import type { Role } from "../options.js";
import type { RoleColumns } from "./roles.js";
import type { Units } from "./units.js";

/** More columns than this are not shown unasked. The key selector lists them all. */
const MAX_DEFAULT_KEYS = 100;

type DefaultKey = NonNullable<Catalog["default_keys"]>[number];

export const isProperty = (role: string): boolean =>
  role in COMPONENT_PROPERTIES || role in PROCESS_PROPERTIES;

/** Top-level components come first, since the first gives the rows unless the page names another. `keyCount` is how many columns there are to show. */
export function catalogOf(
  table: RawTable,
  roles: RoleColumns,
  units: Units,
  entries: FlatEntries,
  datasets: FlatDataset[],
): { catalog: Catalog; keyCount: number } {
  const isHeld = (id: string): number =>
    Number(units.components.some(({ component }) => component.id !== id && component.children?.includes(id)));
  const components = [...units.components].sort((a, b) => isHeld(a.component.id) - isHeld(b.component.id));
  const catalog: Catalog = {
    components: components.map(({ component }) => component),
    processes: entries.processes.map(({ process }) => process),
    datasets: datasets.map(({ dataset }) => dataset),
    loose_names: true,
  };

  const aliases = new Map<string, string>();
  const mapped = Object.entries(roles).filter(([role]) => isProperty(role));
  for (const { component, instances } of components) {
    for (const [role, { heading }] of mapped) {
      const owner =
        role in instances
          ? component
          : role in PROCESS_PROPERTIES && entries.whole.get(component.id)?.process;
      if (owner && !aliases.has(heading)) aliases.set(heading, `${owner.id}.${role}`);
    }
  }
  if (roles.entry_result && !roles.result && entries.whole.has(components[0].component.id))
    aliases.set(
      roles.entry_result.heading,
      `${entries.whole.get(components[0].component.id)!.process.id}.result`,
    );
  // `R1 [kOhm]` also answers to `R1`.
  const bareNames = datasets.map(({ dataset }) => dataset.id.replace(/\s*\[[^\]]*\]$/, ""));
  bareNames.forEach((name, at) => {
    const { id } = datasets[at].dataset;
    if (name && name !== id && bareNames.indexOf(name) === bareNames.lastIndexOf(name) && !aliases.has(name))
      aliases.set(name, id);
  });
  // A `process` column with one value renames the one process, and a `component` column the one component.
  const [first] = catalog.components;
  const record = entries.whole.get(first.id)?.process;
  for (const name of Object.keys(COMPONENT_PROPERTIES))
    if (first.id !== "unit" && components.length === 1) aliases.set(`unit.${name}`, `${first.id}.${name}`);
  for (const name of Object.keys(PROCESS_PROPERTIES))
    if (record && record.id !== "record" && components.length === 1)
      aliases.set(`record.${name}`, `${record.id}.${name}`);

  const absent = (owners: { id: string }[], properties: object, kept: string[]): string[] =>
    Object.keys(properties)
      .filter((name) => !roles[name as Role] && !kept.includes(name))
      .flatMap((name) => owners.map(({ id }) => `${id}.${name}`));
  const absentFields = [
    ...absent(catalog.components, COMPONENT_PROPERTIES, [
      "identifier",
      ...(roles.parent ? ["link_status"] : []),
    ]),
    ...absent(catalog.processes, PROCESS_PROPERTIES, [
      ...(roles.identifier ? ["attempt"] : []),
      ...(entries.processes[0].entries.is_pass ? ["result"] : []),
    ]),
  ];

  const reachable = lineageComponents(catalog, first.id);
  const shown = new Set(
    catalog.processes.filter((process) => reachable.includes(process.component_id)).map(({ id }) => id),
  );
  const ids = new Set(catalog.datasets.map(({ id }) => id));
  const byMeasure = new Map<string, string[]>();
  // A column that differs among the rows of one entry, such as a test's number, makes no sense in a cell.
  for (const { dataset, measure } of datasets) {
    if (measure.isPerValue || measure.isConstant) continue;
    if (shown.has(dataset.process_id) && (dataset.id === measure.id || !ids.has(measure.id)))
      byMeasure.set(measure.id, [...(byMeasure.get(measure.id) ?? []), dataset.id]);
  }
  const headings = new Set(table.columns.map(({ heading }) => heading));
  const keys = table.columns.flatMap((column): DefaultKey[] => {
    const { heading } = column;
    if (column === roles.identifier) return reachable.slice(1).map((id) => `${id}.identifier`);
    if (isEmpty(column.cells) || column === roles.component || (column === roles.parent && roles.component))
      return [];

    return (
      byMeasure.get(heading) ??
      (aliases.has(heading) ? [{ key: heading, formatting: { label: heading } }] : [])
    );
  });
  keys.push(...[...byMeasure].flatMap(([measure, own]) => (headings.has(measure) ? [] : own)));
  const verdictIds = new Set(catalog.datasets.filter(({ type }) => type === "PASSFAIL").map(({ id }) => id));
  const isEssential = (key: DefaultKey): boolean =>
    typeof key !== "string" ||
    means(key, "result", "status", "identifier", "timestamp") ||
    /^(label|class)$/i.test(key) ||
    (verdictIds.size < 10 && verdictIds.has(key));
  return {
    catalog: {
      ...catalog,
      aliases: Object.fromEntries(aliases),
      absent_fields: absentFields,
      default_keys: firstKeys(keys, isEssential),
    },
    keyCount: keys.length,
  };
}

/** However many measures come first, the result and the other essential columns are among those shown. */
function firstKeys(keys: DefaultKey[], isEssential: (key: DefaultKey) => boolean): DefaultKey[] {
  if (keys.length <= MAX_DEFAULT_KEYS) return keys;
  const late = keys
    .slice(MAX_DEFAULT_KEYS / 2)
    .filter(isEssential)
    .slice(0, MAX_DEFAULT_KEYS / 4);
  const others = keys.filter((key) => !late.includes(key));
  const kept = new Set([...late, ...others.slice(0, MAX_DEFAULT_KEYS - late.length)]);
  return keys.filter((key) => kept.has(key));
}
