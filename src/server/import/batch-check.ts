import { textAt } from "../../model/columns.js";
import { quote, textOf } from "../../source/flat/columns/cells.js";
import { STEP_PATH } from "../../source/flat/json/step-tree.js";
import type { Workings } from "../../source/flat/plant/plant-builder.js";
import { NeedsWholeTable, type Batch } from "./batch-reader.js";
import { hasValues } from "./batch-rows.js";
import { EntrySpans } from "./entry-spans.js";

/**
 * The reader decides some things from all rows, such as a column's type. Where every batch comes to the same decision by
 * itself, so would the whole table. This throws `NeedsWholeTable` where they do not.
 */
export class BatchCheck {
  private readonly decisions = new Map<string, string>();
  private readonly spans = new EntrySpans();

  check({ flat, workings }: Batch): void {
    const { table, roles, entries, conventions } = workings;
    if (table.revisesEarlierRows)
      throw new NeedsWholeTable("Limits or titles stand below their rows. Move them above.");
    if (table.length === 0) return;
    if (roles.parent && roles.component)
      throw new NeedsWholeTable("A parent's component is found among all rows.");
    this.agree("The roles of the columns", flat.fields, "State them with --fields.");
    const { components, processes } = flat.catalog;
    const ids = (owners: { id: string }[]): string[] => owners.map(({ id }) => id).sort();
    this.agree("The components", ids(components), "Import each by itself.");
    // Among several processes of one component, no id depends on which the others are.
    const whole = components.length === 1 ? entries.whole.get(components[0].id)!.process : undefined;
    this.agree("The processes", whole ?? ids(processes), "Sort the rows by time.");
    this.agree(
      "The times that the values of one run have",
      entries.groups.isTimed,
      'Name an "entry" in --fields.',
    );
    for (const [used, option] of [
      [conventions.marks, "--decimal-mark"],
      [conventions.orders, "--date-order"],
    ] as const) {
      for (const [heading, ways] of used)
        if (ways.size > 1)
          throw new NeedsWholeTable(`Column ${quote(heading)} is written in two ways. Set ${option}.`);
    }
    this.checkDatasets(workings);
    this.spans.check(workings);
  }

  private checkDatasets({ table, entries, datasets }: Workings): void {
    const paths = table.columns.find(({ heading, level }) => heading === STEP_PATH && level);
    for (const { dataset, values, measure } of datasets) {
      if (!hasValues(values)) continue;
      const { id, type, date_only, unit, process_id } = dataset;
      const name = quote(measure.id);
      this.agree(`The type or unit of ${name}`, [type, date_only, unit], "State them with --columns.", id);
      this.agree(`The processes that record ${name}`, process_id, "Sort the rows by time.", id);
      if (!measure.isNamedByRows) {
        const isOneEach = measure.rows.length === entries.groups.count;
        this.agree(`The values that one run has of ${name}`, isOneEach, "", id);
      } else if (paths) {
        // A step is named with its path only where steps under several paths share its name.
        const path = textAt(textOf(paths.cells), measure.rows[0]);
        const step = measure.id.replace(`${path} / `, "");
        this.agree(`The steps named ${quote(step)}`, step === measure.id && path, "", step);
      }
    }
  }

  /** `id` tells apart subjects whose names are shortened to the same words. */
  private agree(subject: string, decision: unknown, advice: string, id = ""): void {
    const key = `${subject} ${id}`;
    const text = JSON.stringify(decision ?? null);
    if ((this.decisions.get(key) ?? text) !== text)
      throw new NeedsWholeTable(`${subject} differ between early and late rows. ${advice}`.trim());
    this.decisions.set(key, text);
  }
}
