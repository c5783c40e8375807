import { html } from "lit";
import { oneOf } from "../../model/nearest.js";
import { openMenu } from "../../ui/controls/index.js";
import { ExportTask } from "../../ui/download.js";
import { icon } from "../../ui/icons.js";
import { keyLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { GridRequest } from "./page.js";

export interface GridExportOptions {
  /** The default is `csv`. */
  format?: "csv" | "xlsx";
  /** The file's name without its extension. The default is the component's name. */
  title?: string;
  /** For CSV. The default is a comma, or a semicolon where the locale's decimal mark is a comma. */
  delimiter?: "," | ";" | "\t";
}

/** Exports all the rows that a grid lists, with its columns in its order. */
export class GridExport {
  private readonly task: ExportTask;

  constructor(
    private readonly host: MeasuresElement,
    private readonly request: () => Promise<GridRequest>,
  ) {
    this.task = new ExportTask(host);
  }

  async build(options: GridExportOptions = {}, save = false): Promise<{ file: Blob; fileName: string }> {
    const { host } = this;
    const format = oneOf(options.format ?? "csv", ["csv", "xlsx"] as const, "format");
    const { scope, sortBy, groupBy, keys } = await this.request();
    const store = host.store!;
    const fields = store.state.fields!;
    const labelOf = (key: MeasureKey): string => keyLabel(fields, key, host.t);
    const name = options.title ?? fields.component(scope.componentId).name;
    const { delimiter = host.formatter.separators.decimal === "," ? ";" : "," } = options;
    const columns = keys.map((key) => ({ key, label: labelOf(key) }));
    const sheet = {
      scope,
      sortBy,
      groupBy,
      columns,
      groupLabels: groupBy.map(labelOf),
      name,
      format,
      delimiter,
    };
    const fileName = `${name}.${format}`;
    const file = await this.task.run(
      (progress) => store.query("export.units", sheet, progress),
      save ? fileName : undefined,
    );
    return { file, fileName };
  }

  render(): unknown {
    const { t } = this.host;
    const label = t("Export");
    // The task shows a failure itself.
    const save = (format: "csv" | "xlsx") => (): void => void this.build({ format }, true).catch(() => {});
    const choices = [
      { label: t("Excel workbook"), hint: ".xlsx", action: save("xlsx") },
      { label: t("CSV file"), hint: ".csv", action: save("csv") },
    ];
    const open = (event: Event): void => void openMenu(event.currentTarget as Element, choices, { label });
    return html`<button type="button" class="button" aria-haspopup="menu" aria-label=${label} @click=${open}>
        ${icon("download")}<span class="roomy">${label}</span>
      </button>
      ${this.task.render(t)}`;
  }
}
