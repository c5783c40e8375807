import { html, type TemplateResult } from "lit";
import type { ExportOptions } from "../engine/export/sheet.js";
import { oneOf } from "../model/nearest.js";
import type { RequestOptions } from "../worker/client.js";
import { openMenu } from "./controls/index.js";
import { download, ExportTask } from "./download.js";
import { emit } from "./events.js";
import { icon } from "./icons.js";
import type { MeasuresElement } from "./measures-element.js";

export interface TableExportOptions {
  /** The default is `csv`. */
  format?: "csv" | "xlsx";
  /** The file's name without its extension. */
  title?: string;
  /** For CSV. The default is a comma, or a semicolon where the locale's decimal mark is a comma. */
  delimiter?: "," | ";" | "\t";
  /** Says above the table which attempts, dates and filters it counts. The export button does. */
  includeFilterContext?: boolean;
}

/** @internal */
export interface ExportSource<Options> {
  /** The file's name where the options give none. */
  title(): string;
  build(options: Options & ExportOptions & { name: string }, request: RequestOptions): Promise<Blob>;
}

/** @internal A table's three ways to a file: its method, its `measures-export-ready` event and its button. */
export class Exporter<Options extends TableExportOptions> {
  private readonly task: ExportTask;

  constructor(
    private readonly host: MeasuresElement,
    private readonly source: ExportSource<Options>,
  ) {
    this.task = new ExportTask(host);
  }

  async build(options: Partial<Options> = {}): Promise<{ file: Blob; fileName: string }> {
    const { host, source } = this;
    const format = oneOf(options.format ?? "csv", ["csv", "xlsx"] as const, "format");
    await host.store?.pending.settled();
    const name = options.title || source.title();
    const delimiter = options.delimiter ?? (host.formatter.separators.decimal === "," ? ";" : ",");
    const file = await this.task.run((request) =>
      source.build({ ...(options as Options), format, name, delimiter }, request),
    );
    return { file, fileName: `${name}.${format}` };
  }

  announce(): void {
    const exportFunction = async (options?: Options) => {
      const { file, fileName } = await this.build(options);
      const objectUrl = URL.createObjectURL(file);
      return { uri: objectUrl, objectUrl, fileName };
    };
    emit(this.host, "export-ready", { exportFunction });
  }

  render(): TemplateResult {
    const { t } = this.host;
    const label = t("Export");
    const save = (options: TableExportOptions) => (): void =>
      void this.build(options as Partial<Options>).then(
        ({ file, fileName }) => download(this.host, file, fileName),
        // The task shows a failure itself.
        () => {},
      );
    const choices = [
      {
        label: t("Excel workbook"),
        hint: ".xlsx",
        action: save({ format: "xlsx", includeFilterContext: true }),
      },
      { label: t("CSV file"), hint: ".csv", action: save({ includeFilterContext: true }) },
      { label: t("CSV, the table alone"), hint: ".csv", action: save({}) },
    ];
    const open = (event: Event): void => void openMenu(event.currentTarget as Element, choices, { label });
    return html`<button type="button" class="button" aria-haspopup="menu" aria-label=${label} @click=${open}>
        ${icon("download")}<span class="roomy">${label}</span>
      </button>
      ${this.task.render(t)}`;
  }
}
