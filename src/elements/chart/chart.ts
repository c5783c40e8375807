import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { state } from "lit/decorators.js";
import { badRequest, MeasuresError } from "../../model/errors.js";
import type { FilterInput } from "../../model/execution/filters.js";
import { plainCopy, readList } from "../../model/plain.js";
import type { MeasuresStore } from "../../state/store.js";
import type { Figure } from "../../ui/chart/figure.js";
import { renderLegend } from "../../ui/chart/legend.js";
import { pictureOf } from "../../ui/chart/picture.js";
import { limitHandleStyles } from "../../ui/chart/limit-handles.js";
import { Plot } from "../../ui/chart/plot.js";
import { plotStyles } from "../../ui/chart/styles.js";
import { renderTable } from "../../ui/chart/table.js";
import { download } from "../../ui/download.js";
import { emit } from "../../ui/events.js";
import { fieldLabel } from "../../ui/labels.js";
import { MeasureWarnings, measureWarningStyles } from "../../ui/measure-warnings.js";
import { populationLines, renderPopulation, type Population } from "../../ui/population.js";
import { theme } from "../../ui/theme.js";
import { ViewTask } from "../../ui/view-task.js";
import { renderWarnings } from "../../ui/warnings.js";
import { ChartAttributes } from "./attributes.js";
import type { Editing } from "./editor/editing.js";
import { ChartEditor } from "./editor/editor.js";
import { editTools } from "./edit-tools.js";
import { ChartEdits } from "./edits.js";
import { NARROW, type Showing } from "./kinds/kind.js";
import { measureOf, unfitSelection } from "./measure.js";
import { ElementName } from "../../ui/element-name.js";
import type { ChartOptions, OptionChanges } from "./options.js";
import { OwnFilter } from "./own-filter.js";
import { answer, questionOf, subjectOf, type ChartQuestion } from "./question.js";
import { renderActions, renderFacts, renderLead, renderResults, spokenSummary } from "./results.js";
import { ChartSignals, signalStyles } from "./signals.js";
import { DEFAULT_SIZE, figureSize, pointsSize, SHORT } from "./size.js";
import { styles } from "./styles.js";
import { renderTools } from "./tools.js";
import { optionsNotice } from "./unused-options.js";

/**
 * A chart of the provider's data: values against time or each other, aggregates, or process statistics.
 *
 * @tagname measures-chart
 * @slot tools - Further buttons, at the end of the chart's own.
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error state.
 * @slot empty - Replaces the state of having nothing to draw.
 * @fires {CustomEvent<UnitSelectDetail>} measures-select - The user chose a point. The detail is `{ unit, members }`.
 * @fires {CustomEvent<DrillEvent>} measures-drill - The user chose a bar or point that `drillableItems` matches. The detail is `{ dataView, drillContext }`. Preventing it keeps the other views from being filtered.
 * @fires measures-export-ready - A chart was drawn. The detail is `{ exportFunction }`, which takes `{ title }` and promises `{ uri, objectUrl, fileName }` of a PNG.
 * @fires {CustomEvent<ControlSignal>} measures-signal - A refresh brought a point that breaks a rule of a control chart. The detail is `{ field, rules, point }`. It is sent once for each point.
 * @fires measures-loading - Loading began or ended. The detail is `{ isLoading }`.
 * @fires measures-error - An attribute is wrong or a request failed. The detail is `{ error, code, message }`.
 * @csspart frame - The box around everything.
 * @csspart editor - The bar in which the user chooses the type and the fields.
 * @csspart heading - The title.
 * @csspart tools - The buttons for zoom, table and PNG.
 * @csspart population - The line that says which attempts, dates and filters count.
 * @csspart lead - The sentence that states a study's result.
 * @csspart results - The tables of results under the plot.
 * @csspart actions - The buttons under the plot.
 * @csspart facts - The figures under the title.
 * @csspart warnings - The warnings about the figures, with their remedies.
 * @csspart signals - The banner of new rule breaks, until they are acknowledged.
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
  static override styles = [theme, plotStyles, limitHandleStyles, measureWarningStyles, signalStyles, styles];

  @state() private showsTable = false;
  @state() private showsDetails = false;
  private readonly name = new ElementName(this, "chart");
  private readonly ownFilter = new OwnFilter(this, this.name);
  private readonly plot = new Plot(this, () => this.ownFilter.clear());
  private readonly measureWarnings = new MeasureWarnings(this, () => this.name.value);
  private readonly signals = new ChartSignals(this, () => this.plot.focus());
  private readonly task = new ViewTask(this, {
    request: (store) => this.question(store),
    run: (question: ChartQuestion, store, signal) => answer(question, store, signal, this.signals),
  });
  private readonly editor = new ChartEditor(this, () => this.editing());
  private notice: string | undefined;
  private asked: { subject: string; ranges: string } | undefined;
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

  /** The options that are set, by their property names: the attributes, with the user's edits laid over them. */
  get options(): ChartOptions {
    const options = Object.entries(this.store ? this.edits.options : {});
    return plainCopy(Object.fromEntries(options.filter(([, value]) => value !== false)));
  }

  /** Changes options as the user would, so that the change is part of the view. Null takes an option away. */
  edit(changes: OptionChanges): void {
    if (!this.store) throw badRequest("A chart can be edited once it is in a <measures-provider>.");
    this.edits.edit(changes);
  }

  override disconnectedCallback(): void {
    if (!this.keepFilter) this.ownFilter.clear();
    super.disconnectedCallback();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (this.hasUpdated && changed.size > 0 && this.store?.state.fields) this.edits.prune();
  }

  protected override update(changed: PropertyValues): void {
    const { task, formatter, t, heading, store } = this;
    const options = store && JSON.stringify(this.edits.options);
    const inputs = [
      task.value,
      formatter,
      t,
      heading,
      this.noFilter,
      options,
      ...Object.values(figureSize(this)),
      this.editable,
      this.signals.open,
    ];
    if (inputs.some((input, index) => input !== this.figureInputs[index])) {
      this.figureInputs = inputs;
      const figure = task.value?.figure(this.showing(store!));
      this.plot.show(figure && { ...figure, title: heading || figure.title });
    }
    this.plot.highlight = this.ownFilter.highlight;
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
    const standIn = this.renderStandIn();
    const figure = standIn ? undefined : plot.figure;
    const { facts = [], notes = [] } = figure ?? {};
    const { width, height } = figureSize(this);
    const isSmall = width < NARROW || height < SHORT;
    const more = {
      label: t("More figures"),
      isOpen: this.showsDetails,
      toggle: () => (this.showsDetails = !this.showsDetails),
    };
    const legend = figure && !showsTable ? renderLegend(plot, figure, isSmall && !more.isOpen) : nothing;
    const actions = figure ? renderActions(figure) : nothing;
    return html`<div class="frame ${width < NARROW ? "narrow" : ""}" part="frame" aria-busy=${task.loading}>
      ${this.editor.render()} ${this.renderHeader(figure)} ${standIn}
      ${figure ? [renderLead(figure), renderFacts(facts, isSmall ? more : undefined), this.renderWarnings(figure)] : nothing}
      ${this.signals.render()} ${plot.render(spokenSummary(figure, t), !figure || showsTable)}
      ${figure && showsTable ? renderTable(plot.shown!, t, populationLines(this, this.population)) : nothing}
      ${legend === nothing && actions === nothing ? nothing : html`<div class="footer">${legend}${actions}</div>`}
      ${figure ? renderResults(figure) : nothing}
      ${notes.length ? html`<p class="notes" part="notes">${notes.join(" ")}</p>` : nothing}
      ${this.notice && !task.error ? html`<p class="notice" part="notice" role="status">${this.notice}</p>` : nothing}
    </div>`;
  }

  private renderStandIn(): TemplateResult | undefined {
    const { task, plot, store, t } = this;
    if (!task.loading && !task.error && !task.value) {
      const unfit = store && unfitSelection(this.edits.options, store.state);
      const text = unfit
        ? t("This type of chart cannot show {name}.", { name: fieldLabel(unfit, t) })
        : t("Choose a measure to chart");
      return this.renderState(undefined, true, text);
    }
    const isEmpty = Boolean(task.value) && !plot.figure;
    return this.renderState(task, isEmpty, isEmpty ? task.value!.whyEmpty(this.showing(store!)) : undefined);
  }

  private renderHeader(figure: Figure | undefined): TemplateResult {
    const { plot, showsTable, task, editable } = this;
    const title = figure?.title ?? (task.value && this.heading);
    const tools = renderTools({
      plot,
      showsTable,
      toggleTable: () => (this.showsTable = !showsTable),
      download: async () => download(this, await this.toPng(), `${title}.png`),
      ...(this.store && editTools(this, { plot, edits: this.edits, ownFilter: this.ownFilter, showsTable })),
    });
    // The editor's bar names the measure too.
    const showsTitle = title && !(editable && !this.heading && figureSize(this).width < NARROW);
    return html`<div class="header">
      <div class="titles">
        ${showsTitle ? html`<div class="heading" part="heading" title=${title}>${title}</div>` : nothing}
        ${task.value ? renderPopulation(this, this.population) : nothing}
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
      ownSource: this.name.value,
      filters: readList(this.filters, "filters") as FilterInput[],
    };
  }

  /** The button that was pressed disappears, so the plot takes the focus from it. */
  private takeDetour(changes: OptionChanges | null): void {
    this.edits.takeDetour(changes);
    this.plot.focus();
  }

  /** Made anew for each use, so that two changes in a row do not lose the first. */
  private get edits(): ChartEdits {
    return new ChartEdits(this, this.store!, this.name.value);
  }

  private question(store: MeasuresStore): ChartQuestion | undefined {
    const { options, unusable } = this.edits;
    const question = questionOf(store, this.name.value, {
      chart: options,
      measureWarnings: this.measureWarnings,
      viewport: { ...pointsSize(this), ...this.plot.zoom },
    });
    this.notice = optionsNotice(this, unusable);
    const subject = JSON.stringify([this.noFilter, subjectOf(question)]);
    const ranges = JSON.stringify(question.ranges);
    this.ownFilter.follow(subject);
    if (subject === this.asked?.subject && ranges === this.asked.ranges) {
      return question.request === undefined ? undefined : question;
    }
    // A zoom or a hidden series of other measures would mean nothing.
    if (subject === this.asked?.subject) this.plot.setZoom({});
    else this.plot.reset();
    this.asked = { subject, ranges };
    return this.question(store);
  }

  private editing(): Editing | undefined {
    const state = this.store?.state;
    if (!this.editable || !state?.fields) return undefined;
    const { options, inForce, unusable } = this.edits;
    return {
      host: this,
      fields: state.fields,
      chart: options,
      measure: measureOf(options, state),
      figure: this.plot.figure,
      edit: (changes) => this.edit(changes),
      reset: inForce.length + unusable.length ? () => this.edits.reset() : undefined,
    };
  }

  private showing(store: MeasuresStore): Showing {
    const filter: Showing["filter"] = (filter, highlight) => {
      const { covers } = highlight;
      const keys = covers && this.plot.figure!.series[0].marks.map(({ key }) => key).filter(covers);
      // The first and the last are all that the highlight is drawn from.
      this.ownFilter.toggle(filter, highlight, keys && [keys[0], keys.at(-1)]);
    };
    return {
      host: this,
      signals: this.signals.open,
      chart: this.edits.options,
      fields: store.state.fields!,
      formatter: this.formatter,
      t: this.t,
      size: figureSize(this),
      edit: (changes) => this.edits.edit(changes),
      takeDetour: (changes) => this.takeDetour(changes),
      select: (unit, members = []) => {
        store.set({ selectedUnit: unit });
        emit(this, "select", { unit, members });
      },
      filter: this.noFilter ? undefined : filter,
    };
  }
}
