import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { state } from "lit/decorators.js";
import { MeasuresError } from "../../model/errors.js";
import { readFieldFilter, type FilterInput } from "../../model/execution/filters.js";
import type { DataView } from "../../model/execution/result.js";
import type { FieldIndex } from "../../model/field-index.js";
import { oneOf } from "../../model/nearest.js";
import { readList } from "../../model/plain.js";
import type { Scope } from "../../model/scope.js";
import type { MeasuresStore } from "../../state/store.js";
import { factText, type Figure } from "../../ui/chart/figure.js";
import { renderLegend } from "../../ui/chart/legend.js";
import { pictureOf } from "../../ui/chart/picture.js";
import { Plot } from "../../ui/chart/plot.js";
import { plotStyles } from "../../ui/chart/styles.js";
import { renderTable } from "../../ui/chart/table.js";
import { download } from "../../ui/download.js";
import { emit } from "../../ui/events.js";
import { MeasureWarnings, measureWarningStyles } from "../../ui/measure-warnings.js";
import { populationLines, renderPopulation, type Population } from "../../ui/population.js";
import { theme } from "../../ui/theme.js";
import { ViewTask } from "../../ui/view-task.js";
import { renderWarnings, warningTitle } from "../../ui/warnings.js";
import { CHART_TYPES, ChartAttributes } from "./attributes.js";
import { KINDS, kindOf, type KindName } from "./kinds/index.js";
import { reading, type ChartKind, type Detour, type Showing } from "./kinds/kind.js";
import { renderFacts } from "./facts.js";
import { styles } from "./styles.js";
import { renderTools } from "./tools.js";
import { unusedOptionsNotice } from "./unused-options.js";

interface ChartQuestion {
  kind: KindName;
  request: unknown;
}

/** A kind's result, to be worded in whichever language is current. */
interface ChartAnswer {
  population: Population;
  execution?: DataView;
  figure(showing: Showing): Figure | undefined;
  whyEmpty(showing: Showing): string | undefined;
}

/** Sizes are rounded up to this many pixels, so that a resize seldom needs new points. */
const SIZE_STEP = 128;
/** For a chart that is not on show. */
const DEFAULT_SIZE = { width: 768, height: 384 };

/** The members of a request that can change while the chart still shows the same measures. */
const PASSING = ["scope", "baselineScope", "viewport", "selected", "selectedUnit"];

let chartCount = 0;

/**
 * A chart of the provider's data: values against time or each other, aggregates, or process statistics.
 *
 * @tagname measures-chart
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error state.
 * @slot empty - Replaces the state of having nothing to draw.
 * @fires {CustomEvent<UnitSelectDetail>} measures-select - The user chose a point. The detail is `{ unit, members }`.
 * @fires {CustomEvent<DrillEvent>} measures-drill - The user chose a bar or point that `drillableItems` matches. The detail is `{ dataView, drillContext }`. Preventing it keeps the other views from being filtered.
 * @fires measures-export-ready - A chart was drawn. The detail is `{ exportFunction }`, which takes `{ title }` and promises `{ uri, objectUrl, fileName }` of a PNG.
 * @fires measures-loading - Loading began or ended. The detail is `{ isLoading }`.
 * @fires measures-error - An attribute is wrong or a request failed. The detail is `{ error, code, message }`.
 * @csspart frame - The box around everything.
 * @csspart heading - The title.
 * @csspart tools - The buttons for zoom, table and PNG.
 * @csspart population - The line that says which attempts, dates and filters count.
 * @csspart facts - The figures under the title.
 * @csspart warnings - The warnings about the figures, with their remedies.
 * @csspart plot - The drawing.
 * @csspart tooltip - The details of the value under the pointer.
 * @csspart legend - The legend.
 * @csspart notes - The notes on what is not drawn.
 * @csspart notice - The line that names the attributes which this type of chart does not use.
 * @csspart table - The table that stands in for the drawing.
 * @csspart state - The loading, error or empty state.
 * @cssprop --measures-chart-height - The height. By default a chart fills a box that it has to itself, and is otherwise 360px high.
 * @cssprop --measures-series-1 - The colour of the first series, and so on up to `--measures-series-8`.
 */
export class MeasuresChart extends ChartAttributes {
  static override styles = [theme, plotStyles, measureWarningStyles, styles];

  @state() private showsTable = false;
  @state() private detour: Detour | undefined;
  private readonly source = `chart-${++chartCount}`;
  private readonly plot = new Plot(this, () => this.clearFilter());
  private readonly measureWarnings = new MeasureWarnings(this, this.source, () => (this.plot.highlight = {}));
  private readonly task = new ViewTask(this, {
    request: (store, fields) => this.question(store, fields),
    run: async ({ kind: name, request }: ChartQuestion, store, signal): Promise<ChartAnswer> => {
      const kind: ChartKind = KINDS[name];
      const value = await kind.run(request, store, signal);
      return {
        population: kind.population(value, request),
        execution: kind.execution?.(value),
        figure: (showing) => kind.figure(value, request, showing),
        whyEmpty: (showing) => kind.whyEmpty?.(value, request, showing),
      };
    },
  });
  private notice: string | undefined;
  private subject: string | undefined;
  private figureInputs: unknown[] = [];
  private isAnnounced = false;

  /** The chart as a PNG, with its title, filters, figures, warnings and legend, once all changes so far are drawn. */
  async toPng(): Promise<Blob> {
    await this.store?.pending.settled();
    const { plot } = this;
    if (!plot.shown) throw this.task.error ?? new MeasuresError("NO_DATA", "The chart has nothing to draw.");
    const { width, height } = plot.size ?? DEFAULT_SIZE;
    return pictureOf(plot.shown, plot.lookAt(width, height), this.t, populationLines(this, this.population));
  }

  override disconnectedCallback(): void {
    this.clearFilter();
    super.disconnectedCallback();
  }

  protected override willUpdate(changed: PropertyValues): void {
    const hasNewSubject = ["type", "field", "x", "y", "measures"].some((name) => changed.has(name));
    if (hasNewSubject || !this.store?.state.fields) this.detour = undefined;
    if (!this.hasFilter) this.plot.highlight = {};
  }

  protected override update(changed: PropertyValues): void {
    const { task, formatter, t, heading, store } = this;
    const inputs = [task.value, formatter, t, heading, this.noFilter];
    if (inputs.some((input, index) => input !== this.figureInputs[index])) {
      this.figureInputs = inputs;
      const figure = task.value?.figure(this.showing(store!));
      this.plot.show(figure && { ...figure, title: heading || figure.title });
    }
    super.update(changed);
  }

  protected override updated(): void {
    const isReady = Boolean(this.plot.figure) && !this.task.loading;
    if (isReady && !this.isAnnounced) {
      const exportFunction = async ({ title = this.plot.figure?.title } = {}) => {
        const uri = URL.createObjectURL(await this.toPng());
        return { uri, objectUrl: uri, fileName: `${title}.png` };
      };
      emit(this, "export-ready", { exportFunction });
    }
    this.isAnnounced = isReady;
  }

  protected override render(): TemplateResult {
    const { task, plot, t, showsTable } = this;
    const isIdle = !task.loading && !task.error && !task.value;
    const isEmpty = Boolean(task.value) && !plot.figure;
    const standIn = isIdle
      ? this.renderState(undefined, true, t("Choose a measure to chart"))
      : this.renderState(
          task,
          isEmpty,
          isEmpty ? task.value!.whyEmpty(this.showing(this.store!)) : undefined,
        );
    const figure = standIn ? undefined : plot.figure;
    const { facts = [], warnings = [], notes = [] } = figure ?? {};
    const summary = [
      figure?.title,
      ...facts.map(factText),
      ...warnings.map((warning) => warningTitle(warning, t)),
    ];
    const table = (): TemplateResult => renderTable(plot.shown!, t, populationLines(this, this.population));
    return html`<div class="frame" part="frame" aria-busy=${task.loading}>
      ${isEmpty ? this.renderHeader(this.heading) : nothing} ${standIn}
      ${figure ? [this.renderHeader(figure.title), renderFacts(facts), this.renderWarnings(figure)] : nothing}
      ${plot.render(summary.join(". "), !figure || showsTable)}
      ${figure ? (showsTable ? table() : renderLegend(plot, figure)) : nothing}
      ${notes.length ? html`<p class="notes" part="notes">${notes.join(" ")}</p>` : nothing}
      ${this.notice && !task.error ? html`<p class="notice" part="notice" role="status">${this.notice}</p>` : nothing}
    </div>`;
  }

  private renderHeader(title?: string): TemplateResult {
    const { plot, showsTable } = this;
    const tools = renderTools({
      plot,
      showsTable,
      toggleTable: () => (this.showsTable = !showsTable),
      download: async () => download(this, await this.toPng(), `${title}.png`),
      goBack: this.detour && (() => this.takeDetour(undefined)),
    });
    return html`<div class="header">
      <div class="titles">
        ${title ? html`<div class="heading" part="heading" title=${title}>${title}</div>` : nothing}
        ${renderPopulation(this, this.population)}
      </div>
      ${tools}
    </div>`;
  }

  private renderWarnings({ warnings = [], remedies }: Figure): unknown {
    const execution = this.task.value?.execution;
    return execution ? this.measureWarnings.render(execution) : renderWarnings(warnings, this.t, remedies);
  }

  private get population(): Population {
    return {
      ...this.task.value?.population,
      ownSource: this.source,
      filters: readList(this.filters, "filters") as FilterInput[],
    };
  }

  /** The button that was pressed disappears, so the plot takes the focus from it. */
  private takeDetour(detour: Detour | undefined): void {
    this.detour = detour && { ...this.detour, ...detour };
    this.plot.focus();
  }

  private question(store: MeasuresStore, fields: FieldIndex): ChartQuestion | undefined {
    const { detour = {} } = this;
    const ownType = oneOf(this.type || (this.measures ? "column" : "scatter"), CHART_TYPES, "type");
    const type = detour.type ?? ownType;
    this.notice = unusedOptionsNotice(this, ownType);
    const shared = store.scope(this.source);
    const ownFilters = (): FilterInput[] =>
      reading("filters", () =>
        readList(this.filters, "filters").map((filter) => readFieldFilter(fields, filter)),
      );
    const withOwnFilters = (scope: Scope): Scope => ({
      ...scope,
      filters: [...scope.filters, ...ownFilters()],
    });
    const roundUp = (size: number): number => Math.ceil(size / SIZE_STEP) * SIZE_STEP;
    const kind = kindOf(this, type);
    const request = KINDS[kind].request({
      chart: this,
      type,
      detour,
      measureWarnings: this.measureWarnings,
      state: store.state,
      fields,
      sharedScope: shared,
      get scope() {
        return withOwnFilters(shared);
      },
      get baselineScope() {
        return withOwnFilters(store.scope(false));
      },
      viewport: {
        width: roundUp(this.clientWidth) || DEFAULT_SIZE.width,
        height: roundUp(this.clientHeight) || DEFAULT_SIZE.height,
        ...this.plot.zoom,
      },
    });
    // A range or a hidden series of other measures would mean nothing.
    const subject = JSON.stringify([kind, this.noFilter, request], (name, value) =>
      PASSING.includes(name) ? undefined : value,
    );
    if (subject === this.subject) return request && { kind, request };
    this.subject = subject;
    this.plot.reset();
    this.clearFilter();
    return this.question(store, fields);
  }

  private showing(store: MeasuresStore): Showing {
    const filter: Showing["filter"] = (filter, highlight) => {
      if (highlight.id !== undefined && highlight.id === this.plot.highlight.id) return this.clearFilter();
      this.plot.highlight = highlight;
      store.setViewFilter(this.source, filter);
    };
    return {
      chart: this,
      fields: store.state.fields!,
      formatter: this.formatter,
      t: this.t,
      takeDetour: (detour) => this.takeDetour(detour),
      select: (unit, members = []) => {
        store.set({ selectedUnit: unit });
        emit(this, "select", { unit, members });
      },
      filter: this.noFilter ? undefined : filter,
    };
  }

  private get hasFilter(): boolean {
    return Boolean(this.store?.state.viewFilters.some(({ source }) => source === this.source));
  }

  private clearFilter(): void {
    this.plot.highlight = {};
    if (this.hasFilter) this.store!.setViewFilter(this.source, null);
  }
}
