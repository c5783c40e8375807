import { html, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { lineageComponents } from "../../model/catalog.js";
import { MeasuresError } from "../../model/errors.js";
import type { Attempts } from "../../model/execution/result.js";
import type { FieldIndex } from "../../model/field-index.js";
import { keyOf } from "../../model/keys.js";
import { haveSameItems } from "../../model/plain.js";
import { ATTEMPTS, type SummaryRow } from "../../model/summary.js";
import { openedField, setLayout } from "../../state/actions.js";
import type { MeasuresStore } from "../../state/store.js";
import { readSummary, type SummaryRequest } from "../../state/summary.js";
import { formStyles, searchInput, select } from "../../ui/controls/form.js";
import { Exporter, type ExportSource, type TableExportOptions } from "../../ui/exporter.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { ATTEMPT_NAMES, populationLines, renderPopulation, type Population } from "../../ui/population.js";
import { tableStyles } from "../../ui/table/styles.js";
import { WindowedTable } from "../../ui/table/table.js";
import { theme } from "../../ui/theme.js";
import { trialLines } from "../../ui/trial/index.js";
import { ViewTask } from "../../ui/view-task.js";
import { RowActions } from "./actions.js";
import { COLUMNS } from "./columns.js";
import { sheetOf } from "./export.js";
import { arrangeRows, readLayout, type SummaryLayout } from "./layout.js";
import { WORST_FIRST, worstFirst } from "./ranking.js";
import { styles } from "./styles.js";
import { pageOf, tableModel, type SummaryPage } from "./table-model.js";
import { tallyText, type Wording } from "./wording.js";

/** Rows that arrive one by one are shown together, this often. */
const PROGRESS_MS = 200;

/** Rows stay on screen while the next are computed, so they keep what they were made from. */
interface Answer {
  rows: SummaryRow[];
  fields: FieldIndex;
  attempts: Attempts | undefined;
}

/**
 * A row for every measure, worst first, with its failures, capability, a small histogram and when its level shifted.
 * A click on a row opens that measure in the other views.
 *
 * @tagname measures-summary
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error message.
 * @slot empty - Replaces what is shown when there is no measure.
 * @fires {CustomEvent<OpenDetail>} measures-open - A measure was opened. The detail is `{ key }`. To show a shift, it also has the `shift` and the `options` of a chart; cancel the event to draw that chart yourself.
 * @fires {CustomEvent<ExportReadyDetail>} measures-export-ready - All rows are there. The detail is `{ exportFunction }`.
 * @fires measures-loading - Computing began or ended. The detail is `{ isLoading }`.
 * @fires measures-error - An attribute is wrong or a request failed. The detail is `{ error, code, message }`.
 * @csspart frame - The outer box.
 * @csspart toolbar - The search, the choices and the export button.
 * @csspart search - The search box.
 * @csspart export - An export's progress or failure.
 * @csspart population - The line that says which attempts, dates and filters count.
 * @csspart popup - A menu.
 * @csspart state - The loading, error or empty state.
 */
export class MeasuresSummary extends MeasuresElement {
  static override styles = [theme, formStyles, tableStyles, styles];

  /** The id of the process whose measures are listed, until the user picks another. The default is all processes. */
  @property() process?: string;

  /** Which of a unit's readings count, until the user picks others: `first` (the default), `latest` or `all`. */
  @property() attempts?: Attempts;

  /** Selects the worst measure while none is selected, so that the charts beside the summary start with it. */
  @property({ type: Boolean, attribute: "open-worst" }) openWorst = false;

  @state() private search = "";
  /** The rows so far, while measures are loading. */
  @state() private partial: Answer | undefined;
  private arranged: { inputs: unknown[]; page: SummaryPage } | undefined;
  private announced: Answer | undefined;
  private readonly table = new WindowedTable<SummaryPage>(this);
  private readonly task = new ViewTask(this, {
    request: (store): SummaryRequest => ({ scope: store.scope(this.viewName), ...this.options }),
    run: (request, store, signal) => this.read(request, store, signal),
  });
  private readonly exporter = new Exporter(this, {
    title: () => this.t("Summary of measures"),
    build: (options, request) => this.buildFile(options, request),
  });

  /** The rows that the search keeps, in their order, as a CSV or Excel file. */
  async export(options?: TableExportOptions): Promise<Blob> {
    return (await this.exporter.build(options)).file;
  }

  protected override updated(changed: PropertyValues): void {
    const { task, store } = this;
    if (changed.has("search")) this.table.scrollToTop();
    if (task.loading || !task.value?.rows.length) return;
    if (this.openWorst && task.value.fields === store!.state.fields && !openedField(store!.state)) {
      const [worst] = worstFirst(task.value.rows);
      store!.set({ selectedMeasure: keyOf(task.value.fields.get(worst.field)) });
    }
    if (task.value !== this.announced) this.exporter.announce();
    this.announced = task.value;
  }

  protected override render(): TemplateResult {
    const { t, task } = this;
    const answer = (task.loading && this.partial) || task.value;
    const page = answer && this.pageFor(answer);
    const emptyText = answer?.rows.length ? t("No matches") : t("No numeric or pass/fail measures");
    const state = this.renderState({ error: task.error, value: answer }, !page?.rows.length, emptyText);
    return html`<section
      class="frame ${answer === task.value ? "outdated" : ""}"
      part="frame"
      aria-busy=${task.loading}
    >
      ${this.store?.state.fields && this.renderToolbar()} ${state ?? this.renderTable(answer!, page!)}
      ${
        answer &&
        html`<div class="footer">
          ${renderPopulation(this, this.populationOf(answer))}
          <span class="tally clip muted"
            >${tallyText(this.wordingOf(answer), answer.rows, page!.rows.length)}</span
          >
        </div>`
      }
    </section>`;
  }

  /** The name of its layout, and of the filter that it puts on the other views. */
  private get viewName(): string {
    return this.id ? `summary:${this.id}` : "summary";
  }

  private get layout(): SummaryLayout {
    return readLayout(this.store?.state.layouts[this.viewName]);
  }

  /** The user's choices over the page's. A saved process that the source lacks is passed over. */
  private get options(): Omit<SummaryRequest, "scope"> {
    const { process, attempts } = this.layout;
    const isOffered = process === "" || this.processes().some(({ id }) => id === process);
    return {
      process: (isOffered ? process : this.process) || undefined,
      attempts: attempts ?? (this.attempts || "first"),
    };
  }

  private processes(): { id: string; name: string }[] {
    const { fields, componentId } = this.store!.state;
    const lineage = lineageComponents(fields!.catalog, componentId);
    const measured = new Set(fields!.catalog.datasets.map(({ process_id }) => process_id));
    return fields!.catalog.processes.filter(
      ({ id, component_id, calculated }) => !calculated && measured.has(id) && lineage.includes(component_id),
    );
  }

  private readonly choose = (changes: Partial<SummaryLayout>): void => {
    setLayout(this.store!, this.viewName, { ...this.layout, ...changes });
    if (!changes.widths) this.table.scrollToTop();
  };

  private async read(request: SummaryRequest, store: MeasuresStore, signal: AbortSignal): Promise<Answer> {
    const origin = { fields: store.state.fields!, attempts: request.attempts };
    let timer: ReturnType<typeof setTimeout> | undefined;
    const onProgress = (rows: () => SummaryRow[]): void => {
      const show = (): void => {
        timer = undefined;
        if (!signal.aborted) this.partial = { ...origin, rows: rows() };
      };
      timer ??= setTimeout(show, this.partial ? PROGRESS_MS : 0);
    };
    this.partial = undefined;
    const rows = await readSummary(store, request, { signal, onProgress }).finally(() => clearTimeout(timer));
    return { ...origin, rows };
  }

  private wordingOf({ fields }: Answer): Wording {
    return { t: this.t, formatter: this.formatter, fields };
  }

  private populationOf({ attempts, rows, fields }: Answer): Population {
    const calculated = rows
      .map(({ field }) => field)
      .filter((field) => fields.get(field).dataset!.calculated);
    return { attempts, ownSource: this.viewName, request: calculated };
  }

  /** The same object for as long as it holds the same, since a new page is drawn anew. */
  private pageFor(answer: Answer): SummaryPage {
    const { sort } = this.layout;
    const inputs = [answer, this.search, JSON.stringify(sort), this.formatter];
    if (!haveSameItems(inputs, this.arranged?.inputs))
      this.arranged = {
        inputs,
        page: pageOf(arrangeRows(answer.rows, sort, this.search, this.wordingOf(answer))),
      };
    return this.arranged!.page;
  }

  private renderToolbar(): TemplateResult {
    const { t, choose } = this;
    const { process = "", attempts } = this.options;
    const processes = this.processes().map(({ id, name }) => [id, name] as const);
    const attemptChoices = ATTEMPTS.map((name) => [name, t(ATTEMPT_NAMES[name])] as const);
    return html`<div class="toolbar" part="toolbar">
      ${searchInput(t("Search measures"), this.search, (text) => (this.search = text))}
      <button
        type="button"
        class="button"
        title=${t(WORST_FIRST)}
        aria-pressed=${!this.layout.sort}
        @click=${() => choose({ sort: undefined })}
      >
        ${t("Worst first")}
      </button>
      ${processes.length > 1 ? select(t("Process"), process, [[["", t("All processes")]], processes], (process) => choose({ process })) : ""}
      ${select(t("Attempts"), attempts, [attemptChoices], (attempts) => choose({ attempts }))}
      ${this.exporter.render()}
    </div>`;
  }

  private renderTable(answer: Answer, page: SummaryPage): TemplateResult {
    const { table, layout, choose } = this;
    const wording = this.wordingOf(answer);
    const hasProcesses = answer.rows.some(({ process }) => process !== answer.rows[0].process);
    const columns = COLUMNS.filter(({ id }) => id !== "process" || hasProcesses);
    const actionsOf = (row: SummaryRow): RowActions => new RowActions(this, wording, this.viewName, row);
    return table.render(
      tableModel({
        host: this,
        page,
        wording,
        layout,
        columns,
        room: table.viewportWidth,
        headingWidth: (text) => table.measure(text, true),
        actionsOf,
        choose,
      }),
    );
  }

  private readonly buildFile: ExportSource<TableExportOptions>["build"] = async (options, request) => {
    const { t, task, search } = this;
    const { name, format, delimiter, includeFilterContext } = options;
    const answer = task.value;
    if (!answer) throw task.error ?? new MeasuresError("NO_DATA", "The table has nothing to export.");
    const sheet = sheetOf(this.pageFor(answer).rows, this.wordingOf(answer));
    const inFull = [
      ...populationLines(this, this.populationOf(answer)),
      search && `${t("Search measures")}: ${search}`,
      this.layout.sort ? "" : t(WORST_FIRST),
    ].filter(Boolean);
    const context = includeFilterContext ? inFull : trialLines(this);
    return this.store!.query("export.sheet", { ...sheet, name, context, format, delimiter }, request);
  };
}
