import { html, nothing, type TemplateResult } from "lit";
import { MeasuresError } from "../../model/errors.js";
import { measureDescriptors } from "../../model/execution/result.js";
import type { FieldIndex } from "../../model/field-index.js";
import { execute } from "../../state/execution.js";
import type { MeasuresStore } from "../../state/store.js";
import { openMenu } from "../../ui/controls/index.js";
import { Exporter, type ExportSource } from "../../ui/exporter.js";
import { icon } from "../../ui/icons.js";
import { MeasureWarnings, measureWarningStyles } from "../../ui/measure-warnings.js";
import {
  populationFooterStyles,
  populationLines,
  renderPopulation,
  type Population,
} from "../../ui/population.js";
import { tableStyles } from "../../ui/table/styles.js";
import { theme } from "../../ui/theme.js";
import { trialLines } from "../../ui/trial/index.js";
import { ViewTask } from "../../ui/view-task.js";
import { arrange, definitionOf, type Arrangement as PivotArrangement } from "./arrangement.js";
import { PivotAttributes } from "./attributes.js";
import { readOptions } from "./config.js";
import type { Context } from "./context.js";
import { PivotData } from "./data.js";
import { displayEntries } from "./display-menu.js";
import { displayLines, displayStyles, renderDisplayNotes, scaleLines } from "./display-notes.js";
import { Display } from "./display.js";
import { Edits } from "./edits.js";
import { sheetOf, type PivotExportOptions } from "./export.js";
import { FieldList } from "./field-list.js";
import { exportedNotes, noteStyles } from "./notes.js";
import { PivotTable } from "./pivot-table.js";
import { styles } from "./styles.js";
import { PivotText } from "./wording.js";

/**
 * A pivot table or flat table of an execution, windowed on both axes.
 *
 * @tagname measures-pivot
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error state.
 * @slot empty - Replaces the state of having no data.
 * @fires {CustomEvent<DrillEvent>} measures-drill - The user chose a drillable cell. The detail is `{ dataView, drillContext, filters }`. Preventing it keeps `drill-to-units` from narrowing the other views.
 * @fires {CustomEvent<PivotResizeDetail>} measures-column-resize - The user resized columns. The detail is `{ columnWidths }`, all the current definitions.
 * @fires measures-export-ready - A result is shown. The detail is `{ exportFunction }`, which takes the options of `export` and promises `{ uri, objectUrl, fileName }`.
 * @fires measures-loading - Loading began or ended. The detail is `{ isLoading }`.
 * @fires measures-error - An attribute is wrong or a request failed. The detail is `{ error, code, message }`.
 * @csspart frame - The box around everything.
 * @csspart fields - The tree of fields, with `editable`.
 * @csspart zone - The rows, columns, measures or filters, with `editable`.
 * @csspart chip - One field in a zone.
 * @csspart notice - A line that names a field or an option that has no effect.
 * @csspart legend - The colour scale, and what is said of top rows and shares.
 * @csspart footer - The row count and the export button.
 * @csspart population - The line that says which attempts, dates and filters the table counts.
 * @csspart warnings - What the data breaks of the assumptions of Cpk and Ppk, with remedies.
 * @csspart export - The progress or failure of an export.
 * @csspart popup - A menu or editor.
 * @csspart state - The loading, error or empty state.
 */
export class MeasuresPivot extends PivotAttributes {
  static override styles = [
    theme,
    tableStyles,
    populationFooterStyles,
    measureWarningStyles,
    styles,
    noteStyles,
    displayStyles,
  ];

  private readonly edits = new Edits(this);
  /** These have a layout of their own, by which a view is known to need version 2. */
  private readonly displayEdits = new Edits(this, "pivot-display");
  private readonly view = new PivotTable(this, this.edits);
  private readonly warnings = new MeasureWarnings(this, () => this.view.drilling.source);
  private readonly fieldList = new FieldList(this);
  private readonly exporter = new Exporter<PivotExportOptions>(this, {
    title: () => this.heading || this.t("Pivot table"),
    build: (options, request) => this.buildFile(options, request),
  });
  private context: Context | undefined;
  private missing: string[] = [];
  private announced: unknown;
  private asked = "";

  private readonly task = new ViewTask(this, {
    request: (store, fields) => this.request(store, fields),
    run: async ({ definition, scope, outline, withSample }, store, signal) => {
      const { table } = this.view;
      const { sortBy, dimensions, ...items } = definition;
      const asked = JSON.stringify([sortBy, items, scope, outline?.ranking]);
      const data = await PivotData.read(
        await execute(store, definition, { scope, signal, notes: true, outline }),
        outline,
        withSample,
        signal,
      );
      if (asked !== this.asked) table.scrollToTop();
      this.asked = asked;
      const shape = JSON.stringify([items, scope, this.context?.arrangement.totals, outline?.shareOf]);
      return { data, shape, page: await data.page(table.window, signal) };
    },
  });

  /** What the table shows, with the user's edits. Each member can be given back as the property of its name. Undefined until the catalog has loaded. */
  get arrangement(): PivotArrangement | undefined {
    return structuredClone(this.context?.arrangement);
  }

  /** Builds a CSV or XLSX file of the whole table with its totals. It is not saved. */
  async export(options?: PivotExportOptions): Promise<Blob> {
    return (await this.exporter.build(options)).file;
  }

  protected override updated(): void {
    const { task } = this;
    if (task.loading || !task.value || task.value === this.announced) return;
    this.announced = task.value;
    if (task.value.data.isEmpty) return;
    this.edits.prune();
    this.displayEdits.prune();
    this.exporter.announce();
  }

  protected override render(): TemplateResult {
    const { task, t, store } = this;
    const context = store?.state.fields ? this.context : undefined;
    const data = task.value?.data;
    const isIdle = !task.loading && !task.error && !data;
    const standIn = isIdle
      ? this.renderState(undefined, true, t("Choose measures, rows or columns"))
      : this.renderState(task, data?.isEmpty);
    const notices = [
      ...(context?.options.notices ?? []),
      ...(context?.display.notices ?? []),
      ...this.missing,
    ];
    const classes = [
      context?.options.maxHeight !== undefined && "natural",
      this.editable && context && "editable",
    ];
    return html`<div class="frame ${classes.filter(Boolean).join(" ")}" part="frame">
      ${this.editable && context ? this.fieldList.render(context, data ? measureDescriptors(data.result) : []) : nothing}
      <div class="body" aria-busy=${task.loading}>
        ${notices.map((message) => html`<p class="note" part="notice" role="status">${message}</p>`)}
        ${standIn ?? this.view.render({ ...context!, wording: this.wordingOf(data!) }, task.value!.page, task.value!.shape)}
        ${data && !task.error ? renderDisplayNotes(this.wordingOf(data)) : nothing}
        ${standIn ? nothing : this.warnings.render(data!.top)}
        ${data && context && !task.error && !store!.state.blocker ? this.renderFooter(data) : nothing}
      </div>
    </div>`;
  }

  private request(store: MeasuresStore, fields: FieldIndex) {
    this.context = undefined;
    const options = readOptions(this);
    const arrangement = arrange(this, fields, this.edits, (this.missing = []));
    const display = new Display(this, fields, arrangement, this.displayEdits);
    this.context = { host: this, options, arrangement, display, edit: (changes) => this.edits.set(changes) };
    const definition = definitionOf(this.remedied(fields, arrangement), options.measuresIn);
    if (definition.attributes.length + definition.measures.length === 0) return undefined;
    const withSample =
      options.defaultWidth !== "unset" || JSON.stringify(options.columnWidths).includes('"auto"');
    const outline = Object.keys(display.outline).length ? display.outline : undefined;
    return { definition, scope: store.scope(this.view.drilling.source), outline, withSample };
  }

  private wordingOf(data: PivotData): PivotText {
    return new PivotText(data, this.t, this.formatter, this.context?.options.separators);
  }

  /** A figure that a remedy adds has the totals of the measure that it stands beside. */
  private remedied(fields: FieldIndex, arrangement: PivotArrangement): PivotArrangement {
    const { measures, companions } = this.warnings.remedied(fields, arrangement.measures);
    const totals = companions.flatMap(({ of, measure }) =>
      arrangement.totals
        .filter(({ measureIdentifier }) => measureIdentifier === of)
        .map((total) => ({ ...total, measureIdentifier: measure.measure.localIdentifier })),
    );
    return {
      ...arrangement,
      measures: [...measures, ...companions.map(({ measure }) => measure)],
      totals: [...arrangement.totals, ...totals],
    };
  }

  private renderFooter(data: PivotData): TemplateResult {
    const population = renderPopulation(this, this.populationOf(data));
    // A ranking may leave no rows, and must still be there to turn off.
    if ((data.isEmpty && !data.outline) || !(this.exportable || this.editable)) return population;
    const rows = data.size.rows - (data.top.subtotalCount?.[0] ?? 0);
    return html`<div class="footer" part="footer">
      ${population}
      <span class="muted">${this.t("{n} {n|row|rows}", { n: rows })}</span>
      ${this.editable ? this.renderDisplayButton(data) : nothing} ${this.exporter.render()}
    </div>`;
  }

  private renderDisplayButton(data: PivotData): TemplateResult {
    const label = this.t("Display");
    const open = ({ currentTarget }: Event): void =>
      void openMenu(
        currentTarget as Element,
        displayEntries({ ...this.context!, wording: this.wordingOf(data) }),
        { label },
      );
    return html`<button type="button" class="button no-print" aria-haspopup="menu" @click=${open}>
      ${icon("settings")}${label}
    </button>`;
  }

  private populationOf({ result }: PivotData): Population {
    const { filters } = result.definition;
    return { ownSource: this.view.drilling.source, filters, measures: measureDescriptors(result) };
  }

  private readonly buildFile: ExportSource<PivotExportOptions>["build"] = async (options, request) => {
    const { name, format, delimiter, mergeHeaders = true, includeFilterContext } = options;
    const shown = this.task.value?.data;
    if (!shown) throw this.task.error ?? new MeasuresError("NO_DATA", "The table has nothing to export.");
    // One read gives headers and values of the same data, even if a refresh arrives meanwhile.
    const view = await shown.result.readAll(request.signal);
    const data = new PivotData(shown.result, view, shown.outline);
    const wording = this.wordingOf(data);
    const sheet = sheetOf(wording, view, mergeHeaders);
    // Trial limits and rows that are left out would mislead if they went unsaid.
    const context = [
      ...(includeFilterContext ? populationLines(this, this.populationOf(data)) : trialLines(this)),
      ...displayLines(wording),
      ...(format === "xlsx" ? scaleLines(wording) : []),
      ...(includeFilterContext ? exportedNotes(wording, view) : []),
    ];
    return this.store!.query("export.sheet", { ...sheet, name, context, format, delimiter }, request);
  };
}
