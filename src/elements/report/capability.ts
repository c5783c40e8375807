// The capability report: the figures of three chart types, worded and drawn as the chart would.
import { html, type TemplateResult } from "lit";
import type { MeasureKey } from "../../model/measure-key.js";
import type { Histogram } from "../../model/statistics.js";
import type { MeasuresStore } from "../../state/store.js";
import { FigureCanvas } from "../../ui/chart/canvas.js";
import { factText, type Fact, type Figure } from "../../ui/chart/figure.js";
import { renderFixedLegend } from "../../ui/chart/legend.js";
import { readPalette, renderProbes } from "../../ui/chart/palette.js";
import { keyLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { populationLines } from "../../ui/population.js";
import { warningText } from "../../ui/warnings.js";
import { DISTRIBUTION_NAMES, fitFacts } from "../chart/kinds/fit-words.js";
import { KINDS } from "../chart/kinds/index.js";
import type { Asking, ChartKind, Showing } from "../chart/kinds/kind.js";
import type { Styled } from "../chart/kinds/statistics.js";
import { Quantity } from "../chart/kinds/quantity.js";
import { histogram } from "../chart/kinds/histogram.js";
import type { ChartOptions } from "../chart/options.js";
import { ChartSignals } from "../chart/signals.js";
import { cut, type Sheet } from "./sheet.js";

const TYPES = ["histogram", "probability", "control"] as const;
const kinds: ChartKind[] = TYPES.map((type) => KINDS[type]);

/** About 300 dots an inch. */
const PIXEL_RATIO = 3;

export interface CapabilityRequest {
  chart: ChartOptions;
  /** One for each of the chart types. */
  requests: unknown[];
}

/** Undefined while there is no measure. */
export function capabilityRequest(store: MeasuresStore, chart: ChartOptions): CapabilityRequest | undefined {
  // The selected unit would be marked in the control chart.
  const state = { ...store.state, selectedUnit: null };
  const asking = { chart, state, fields: state.fields, scope: store.scope() } as Asking;
  const requests = kinds.map((kind) => kind.request(asking));
  return requests[0] ? { chart, requests } : undefined;
}

function paint(host: MeasuresElement, root: ShadowRoot, figures: (Figure | undefined)[]): void {
  const { formatter } = host;
  const settings = { ...host.store!.state.settings, ...formatter.settings };
  const palette = readPalette(root.querySelector(".probes")!);
  root.querySelectorAll("canvas").forEach((canvas, index) => {
    const { clientWidth: width, clientHeight: height } = canvas;
    const figure = figures[index];
    canvas.width = width * PIXEL_RATIO;
    canvas.height = height * PIXEL_RATIO;
    if (!figure || !width) return;
    // Chart.js wipes its canvas when it lets go of it.
    const drawn = new FigureCanvas(document.createElement("canvas"));
    drawn.draw(figure, { width, height, palette, formatter, settings, zoom: {} }, PIXEL_RATIO);
    const context = canvas.getContext("2d")!;
    // PDF readers smudge thin lines on a transparent picture.
    context.fillStyle = "#fff";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(drawn.element, 0, 0);
    drawn.release();
  });
}

function renderFacts(facts: Fact[]): TemplateResult {
  const rows = facts.map(
    ({ label, text, isDoubtful }) =>
      html`<dt>${label}${isDoubtful ? " *" : ""}</dt>
        <dd>${text}</dd>`,
  );
  return html`<dl class="figures">${rows}</dl>`;
}

function capabilitySheet(
  host: MeasuresElement,
  { chart, requests }: CapabilityRequest,
  values: unknown[],
): Sheet {
  const { t, formatter } = host;
  const fields = host.store!.state.fields!;
  // Nothing on paper can be clicked, so the figures get no means to act.
  const showing = {
    host,
    chart,
    fields,
    formatter,
    t,
    signals: [] as unknown,
    size: { width: 704, height: 384 },
  } as Showing;
  const figures = kinds.map((kind, index) => kind.figure(values[index], requests[index], showing));
  const request = requests[0] as Parameters<typeof histogram.figure>[1];
  const result = values[0] as Styled<Histogram>;
  const { distribution, normality, intervals, confidence, lsl, usl } = result.statistics;
  const quantity = new Quantity(showing, request.field, result.style);
  const limits = quantity.limits("x", { lsl, usl }).map(({ name, text }) => ({ label: name!, text: text! }));

  const { facts = [], lead, notes = [] } = figures[0] ?? {};
  const intervalOf = ({ label }: Fact) => intervals[label.toLowerCase() as keyof typeof intervals];
  const indices = facts.filter((fact) => intervalOf(fact) !== undefined);
  const withInterval = (fact: Fact): Fact => {
    const ends = intervalOf(fact)?.map((end) => formatter.number(Number(end.toFixed(2)), 2));
    return ends ? { ...fact, text: `${fact.text} (${ends.join(" – ")})` } : fact;
  };
  const others = facts.filter((fact) => !indices.includes(fact));
  const firstPpm = others.findIndex(({ label }) => label === t("ppm observed"));
  const described = others.splice(0, firstPpm < 0 ? others.length : firstPpm);
  const test = fitFacts({ ...distribution, ...normality }, showing).at(-1)!;
  if (normality.p !== null && distribution.name !== "normal") others.push({ ...test, label: t("Normality") });

  const warnings = new Set(
    figures.flatMap((figure) => figure?.warnings ?? []).map((one) => warningText(one, t)),
  );
  const renderFigure = (index: number): TemplateResult => {
    const figure = figures[index];
    const title = cut(
      figure?.title ?? kinds[index].whyEmpty?.(values[index], requests[index], showing) ?? t("No data"),
    );
    const remarks =
      TYPES[index] === "control" && figure ? [figure.facts!.map(factText).join(" · "), ...figure.notes!] : [];
    return html`<figure>
      <b class="clip">${title}</b>
      <div class="plot"><canvas role="img" aria-label=${title}></canvas></div>
      ${figure && renderFixedLegend(figure, t)}
      ${remarks.map((remark) => html`<p class="muted">${remark}</p>`)}
    </figure>`;
  };
  const { subgroupBy, subgroupSize } = request;
  const field = fields.fieldOf(request.field);
  const { processes, components } = fields.source.catalog;
  const hasOwnLimits = request.lsl !== undefined || request.usl !== undefined;
  return {
    title: t("Capability report"),
    subject: [
      field.name,
      processes.length > 1 && field.process?.name,
      components.length > 1 && field.component.name,
    ]
      .filter(Boolean)
      .join(" · "),
    data: populationLines(host, { ...histogram.population(result, request), request }),
    method: [
      t("{name} fit", { name: t(DISTRIBUTION_NAMES[distribution.name]) }),
      subgroupBy
        ? `${t("Subgroup by")}: ${cut(keyLabel(fields, subgroupBy as MeasureKey, t))}`
        : `${t("Subgroup size")}: ${subgroupSize ?? 1}`,
      request.target !== undefined && `${t("Target")}: ${quantity.round(request.target)}`,
      indices.some(intervalOf) && t("{n}% confidence intervals in brackets", { n: confidence * 100 }),
      t("Nelson rules 1 to 8, with control limits from all points"),
    ]
      .filter(Boolean)
      .join(" · "),
    alerts: hasOwnLimits ? [limits.map(factText).join(", ") || t("None")] : [],
    body: html`<div class="row results">
        ${[[...described, ...limits], indices.map(withInterval), others].map(renderFacts)}
      </div>
      ${lead || notes.length ? html`<p>${[lead, ...notes].join(" ")}</p>` : ""}
      ${
        warnings.size
          ? html`<div class="box warning">
              ${[...warnings].map((text) => html`<p>${text}</p>`)}
              ${facts.some(({ isDoubtful }) => isDoubtful) ? t("* A warning puts this figure in doubt.") : ""}
            </div>`
          : ""
      }
      <div class="row charts">${renderFigure(0)}${renderFigure(1)}</div>
      <div class="row charts">${renderFigure(2)}</div>
      ${renderProbes(() => {})}`,
    paint: (root) => paint(host, root, figures),
  };
}

/** Gives the function that words the report. */
export async function loadCapability(
  host: MeasuresElement,
  request: CapabilityRequest,
  signal: AbortSignal,
): Promise<() => Sheet> {
  // A watcher that has seen nothing yet sends no signals, which are the charts' to send.
  const signals = new ChartSignals(host, () => {});
  const values = await Promise.all(
    kinds.map((kind, index) => kind.run(request.requests[index], host.store!, signal, signals)),
  );
  return () => capabilitySheet(host, request, values);
}
