import { descendantComponents } from "../model/catalog.js";
import { textAt, type IdColumn } from "../model/columns.js";
import type { Notice } from "../model/errors.js";
import { fieldResources } from "../model/field.js";
import { linkResources, type Resource } from "../model/tables.js";
import { entriesOf } from "./entries.js";
import { calculationFaults } from "./formula/queries.js";
import { joinIds } from "./join-ids.js";
import { hop, linksOf, nextComponents, unitCount } from "./links.js";
import type { Plant } from "./plant.js";
import type { QueryContext } from "./query.js";
import { unitRef } from "./units/describe.js";
import { valueUnits } from "./value-units.js";

/** Empty when every row has its counterpart. */
function danglingMessage(rows: Int32Array, ids: IdColumn, what: string, missing: string): string {
  const first = rows.indexOf(-1);
  if (first < 0) return "";
  let count = 0;
  for (let row = first; row < rows.length; row++) if (rows[row] < 0) count++;
  const example = JSON.stringify(textAt(ids, first));
  return `${what}: ${count} of ${rows.length} are left out because their ${missing} has no record (such as id ${example}).`;
}

/** The serial number of a unit that holds itself through active links, found by depth-first search. */
function unitOnCycle(plant: Plant, componentId: string): string | undefined {
  const [UNSEEN, ON_PATH, DONE] = [0, 1, 2];
  const ids = [...descendantComponents(plant.catalog, componentId)];
  const marks = ids.map((id) => new Uint8Array(unitCount(plant, id)));
  const hops = ids.map((id) =>
    nextComponents(plant, id, "down").map((child) => ({
      to: ids.indexOf(child),
      ...hop(plant, id, child, "down"),
    })),
  );
  const root = ids.indexOf(componentId);
  for (let start = 0; start < marks[root].length; start++) {
    const stack = [{ component: root, unit: start, leaving: false }];
    for (let step = stack.pop(); step; step = stack.pop()) {
      const { component, unit, leaving } = step;
      if (leaving) marks[component][unit] = DONE;
      if (marks[component][unit] !== UNSEEN) continue;
      marks[component][unit] = ON_PATH;
      stack.push({ component, unit, leaving: true });
      for (const { to, offsets, items } of hops[component]) {
        for (let slot = offsets[unit]; slot < offsets[unit + 1]; slot++) {
          if (marks[to][items[slot]] === ON_PATH) return unitRef(plant, ids[to], items[slot]).identifier;
          stack.push({ component: to, unit: items[slot], leaving: false });
        }
      }
    }
  }
  return undefined;
}

/** What does not add up in the loaded tables. A notice with an empty message clears an earlier one. */
export function dataFaults(context: QueryContext): Notice[] {
  const plant = context.plant.source;
  const { catalog, fields } = plant;
  const notices = [calculationFaults(context.plant)];
  const check = (id: string, resources: Resource[], find: () => string): void => {
    if (resources.every((resource) => plant.has(resource)))
      notices.push({ id, message: plant.derive(["fault", id], find) });
  };

  for (const component of catalog.components.filter(({ children }) => children?.length)) {
    const { id } = component;
    const what = `Links of ${component.name}`;
    const resources = linkResources(component);
    check(`child:${id}`, resources, () =>
      danglingMessage(linksOf(plant, id).child, plant.table("links", id).has_child_of_id, what, "child"),
    );
    check(`parent:${id}`, resources, () =>
      danglingMessage(
        linksOf(plant, id).parent,
        plant.table("links", id).unique_identifier_id,
        what,
        "parent",
      ),
    );
    check(`ambiguous:${id}`, resources, () => {
      const { ambiguous } = linksOf(plant, id);
      return ambiguous
        ? `${what}: ${ambiguous} are left out because units of several components have the child's id.`
        : "";
    });
    const below = descendantComponents(catalog, id);
    if (!below.has(id)) continue;
    check(
      `cycle:${id}`,
      [...below].flatMap((other) => linkResources(fields.component(other))),
      () => {
        const serial = unitOnCycle(plant, id);
        return serial === undefined
          ? ""
          : `${what} form a cycle: "${serial}" holds itself. Each member counts once.`;
      },
    );
  }

  for (const field of fields.all) {
    const { process, dataset } = field;
    if (dataset) {
      check(`values:${dataset.id}`, fieldResources(field), () => {
        const ids = plant.table("values", dataset.id).process_entry_id;
        return danglingMessage(
          joinIds(ids, plant.table("entries", dataset.process_id).id),
          ids,
          `Values of ${dataset.name}`,
          "process entry",
        );
      });
      check(`units:${dataset.id}`, fieldResources(field), () => {
        const { names, codes } = valueUnits(plant, field);
        if (!codes && dataset.unit && names[0] && names[0] !== dataset.unit)
          return `Values of ${dataset.name} are in ${names[0]}, but the catalog says ${dataset.unit}. KPIs and charts of aggregates show the catalog's unit.`;
        return codes && field.kind === "number"
          ? `Values of ${dataset.name} are in both ${names[0]} and ${names[1]}. Sorts, filters and plots take the numbers as they are.`
          : "";
      });
    } else if (process && field.property === "result") {
      check(`entries:${process.id}`, fieldResources(field), () => {
        const ids = plant.table("entries", process.id).unique_identifier_id;
        return danglingMessage(entriesOf(plant, process.id).unit, ids, `Entries of ${process.name}`, "unit");
      });
    }
  }
  return notices;
}
