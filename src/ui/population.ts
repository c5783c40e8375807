// What a view counts, in words: one short line for the screen, and the whole of it for exports.
import { css, html, type TemplateResult } from "lit";
import type { FieldFilter } from "../model/execution/definition.js";
import { filteredField } from "../model/execution/filters.js";
import type { Attempts, MeasureDescriptor } from "../model/execution/result.js";
import { calculatedIn } from "../model/formula/uses.js";
import type { MeasuresState } from "../state/state.js";
import { chipsOf, chipText, filterChip, RUN_NAMES, type ChipText } from "./chips.js";
import { shortList } from "./editors/operators.js";
import { headerLabel } from "./execution-labels.js";
import { calculationLines } from "./formula/wording.js";
import type { MeasuresElement } from "./measures-element.js";
import { keepOrder } from "./text-order.js";
import { phrase, type Translate } from "./translate.js";
import { trialLines } from "./trial/wording.js";

export type { Attempts };

export interface Population {
  /** Which of a unit's attempts count. Without it, `measures` or `figures` tell. */
  attempts?: Attempts | readonly Attempts[];
  /** As given to `store.scope`: the view's own filter does not narrow it, and with `false` no view's does. */
  ownSource?: string | false;
  /** Another view, whose filter this one does not obey. */
  ignoredSource?: string;
  /** The view's own execution filters, in any dialect. */
  filters?: readonly object[];
  /** A result's measures, for their attempts and to name those that `filters` test. */
  measures?: MeasureDescriptor[];
  /** For a view that is no execution, its figures and the attempts of each. */
  figures?: { name: string; attempts: readonly Attempts[] }[];
  /** The time field whose dates the view shows itself, so that the short line leaves them out. */
  showsDatesOf?: string;
  /** The view's rows are units, so that a filter on a process tests the runs that the provider's `runs` names. */
  ofUnits?: boolean;
  /** What the view asks for, as JSON, to find the calculated columns that it shows. */
  request?: unknown;
}

export const ATTEMPT_NAMES: Record<Attempts, string> = {
  first: phrase("First attempts"),
  latest: phrase("Latest attempts"),
  all: phrase("All attempts"),
};

/** More filters than this are only counted on screen. */
const MAX_NAMED_FILTERS = 2;

/** Where figures differ in their attempts, this many of each kind are named on screen. */
const MAX_NAMED_FIGURES = 1;

/** `First attempts`; or where figures differ, `First attempts: Yield` and `All attempts: RPM`. */
function attemptLines({ t }: MeasuresElement, population: Population, mostNames: number): string[] {
  const { attempts, measures = [] } = population;
  if (attempts) return [...new Set([attempts].flat())].map((kind) => t(ATTEMPT_NAMES[kind]));
  const figures =
    population.figures ??
    measures.map((measure) => ({
      name: headerLabel(measure, t),
      attempts: measure.measureHeaderItem.attempts,
    }));
  const kinds = [...new Set(figures.flatMap((figure) => figure.attempts))];
  return kinds.map((kind) => {
    const names = figures.filter((figure) => figure.attempts.includes(kind)).map(({ name }) => name);
    const subject = t(ATTEMPT_NAMES[kind]);
    const needsNames = kinds.length > 1 && names.length < figures.length;
    return needsNames ? chipText({ subject, test: shortList(names, t, undefined, mostNames) }) : subject;
  });
}

/** A column that is paired by unit has one value, so the view's choice of attempts does not reach its operands. */
function pairingLines({ t, store }: MeasuresElement, { request, measures, attempts }: Population): string[] {
  const fields = store!.state.fields!;
  if (!fields.below || attempts === "latest") return [];
  return calculatedIn(fields, [request, measures])
    .filter(({ dataset }) => dataset!.calculated!.isOfLatest)
    .map(({ name }) => t("{name} is calculated from latest attempts", { name }));
}

/** Under `compute="server"`, says that the slice lacks the parts which a browser's own figures would count. */
export function looseParts({ slice, fields, componentId }: MeasuresState, t: Translate): string[] {
  const component = slice && componentId ? fields?.component(componentId) : undefined;
  return component?.children?.length
    ? [t("Parts that were never in a {product} are left out.", { product: component.name })]
    : [];
}

/** The database answers an execution, unless it names a calculated column. */
function sliceLines({ store, t }: MeasuresElement, { measures, filters, request }: Population): string[] {
  const { state } = store!;
  const isPushedDown =
    measures && !calculatedIn(state.fields!, [request, measures, filters, store!.scope()]).length;
  return isPushedDown ? [] : looseParts(state, t);
}

/** The attempts are named in words already. */
function keepsFirstAttempts({ store }: MeasuresElement, filter: FieldFilter): boolean {
  const isOnAttempt = filteredField(store!.state.fields!, filter).property === "attempt";
  return (
    isOnAttempt &&
    "positiveAttributeFilter" in filter &&
    String(filter.positiveAttributeFilter.in.values) === "1"
  );
}

/** The measures' own filters: those that all of them have, and the others with the names of their measures. */
function measureConditions(
  host: MeasuresElement,
  measures: MeasureDescriptor[],
  inFull: boolean,
): { common: ChipText[]; named: ChipText[] } {
  const owners = new Map<string, Set<MeasureDescriptor>>();
  for (const measure of measures) {
    for (const filter of measure.measureHeaderItem.filters ?? []) {
      const json = JSON.stringify(filter);
      if (!keepsFirstAttempts(host, filter)) owners.set(json, (owners.get(json) ?? new Set()).add(measure));
    }
  }
  const common: ChipText[] = [];
  const named: ChipText[] = [];
  for (const [json, having] of owners) {
    const chip = filterChip(host, JSON.parse(json), { inFull });
    const names = [...having].map((measure) => headerLabel(measure, host.t)).join(", ");
    if (having.size === measures.length) common.push(chip);
    else named.push({ test: host.t("{filter} (in {names})", { filter: chipText(chip), names }) });
  }
  return { common, named };
}

function conditionsOf(host: MeasuresElement, population: Population, inFull: boolean): ChipText[] {
  const { ownSource, ignoredSource, filters = [], measures, ofUnits } = population;
  const shared = chipsOf(host, { inFull }).filter(
    ({ source }) =>
      source === undefined || (ownSource !== false && source !== ownSource && source !== ignoredSource),
  );
  const runs = host.t(RUN_NAMES[host.store!.state.runs]);
  const withRuns = (chip: ChipText): ChipText =>
    ofUnits && chip.testsRuns ? { ...chip, test: `${chip.test} (${runs})` } : chip;
  const { common, named } = measureConditions(host, measures ?? [], inFull);
  const isReplaced = (chip: ChipText): boolean =>
    common.some((own) => own.isDateFilter && chip.isDateFilter && own.onlyDatesOf === chip.onlyDatesOf);
  const general = [
    ...shared.map(withRuns),
    ...filters.map((filter) => filterChip(host, filter, { inFull, measures })),
  ];
  return [...general.filter((chip) => !isReplaced(chip)), ...common, ...named];
}

/** For an export: the attempts, the dates, and then each filter with all its values, each trial limit and each formula, a line each. */
export function populationLines(host: MeasuresElement, population: Population = {}): string[] {
  const fields = host.store?.state.fields;
  if (!fields) return [];
  const conditions = conditionsOf(host, population, true);
  const dates = conditions.filter(({ isDate }) => isDate).map(chipText);
  return [
    ...attemptLines(host, population, Infinity),
    ...(dates.length ? dates : [host.t("All dates")]),
    ...conditions.filter(({ isDate }) => !isDate).map(chipText),
    ...(host.store!.state.slice ? sliceLines(host, population) : []),
    ...trialLines(host),
    ...fields.all.map((field) => calculationLines(fields, field, host.t).join(" · ")),
  ].filter(Boolean);
}

/** For the screen: `First attempts · last week · Spin test · Station: ST-3`, or `… · 3 filters`. */
function populationText(host: MeasuresElement, population: Population = {}): string {
  if (!host.store?.state.fields) return "";
  const { t } = host;
  const { showsDatesOf } = population;
  const conditions = conditionsOf(host, population, false).filter(
    ({ onlyDatesOf }) => !showsDatesOf || onlyDatesOf !== showsDatesOf,
  );
  const dates = conditions.filter(({ isDate }) => isDate).map(({ test }) => test);
  const others = conditions.filter(({ isDate }) => !isDate).map(chipText);
  return [
    trialLines(host).length ? t("Trial limits") : "",
    ...attemptLines(host, population, MAX_NAMED_FIGURES),
    ...pairingLines(host, population),
    ...(dates.length || showsDatesOf ? dates : [t("All dates")]),
    ...(others.length > MAX_NAMED_FILTERS ? [t("{n} {n|filter|filters}", { n: others.length })] : others),
  ]
    .filter(Boolean)
    .join(" · ");
}

/** One muted line, cut off where it does not fit. Its tooltip has the whole. It needs the `theme` styles. */
export function renderPopulation(host: MeasuresElement, population: Population = {}): TemplateResult {
  const whole = populationLines(host, population).join("\n");
  return html`<div class="population clip muted" part="population" title=${keepOrder(whole)}>
    ${keepOrder(populationText(host, population))}
  </div>`;
}

/** For the line as the last row of a table's frame. */
export const populationFooterStyles = css`
  .population {
    flex: none;
    margin-top: auto;
    padding: 4px 10px;
    font-size: 0.92em;
    border-top: 1px solid var(--_border);
    /* The table decides the frame's width, and a long line is cut off. */
    contain: inline-size;
  }
`;
