// What a view counts, in words: one short line for the screen, and the whole of it for exports.
import { html, type TemplateResult } from "lit";
import type { MeasureDescriptor } from "../model/execution/result.js";
import { chipsOf, chipText, filterChip, type ChipText } from "./chips.js";
import type { MeasuresElement } from "./measures-element.js";
import { phrase } from "./translate.js";

export type Attempts = "first" | "latest" | "all";

export interface Population {
  /** Which of a unit's attempts count. Several where the view's figures differ; none where it counts units. */
  attempts?: Attempts | readonly Attempts[];
  /** As given to `store.scope`: the view's own filter does not narrow it, and with `false` no view's does. */
  ownSource?: string | false;
  /** The view's own execution filters, in any dialect. */
  filters?: readonly object[];
  /** A result's measures, to name those that `filters` test. */
  measures?: MeasureDescriptor[];
  /** The view's rows are units, so that a filter on a process tests the runs that the provider's `runs` names. */
  ofUnits?: boolean;
}

export const ATTEMPT_NAMES: Record<Attempts, string> = {
  first: phrase("First attempts"),
  latest: phrase("Latest attempts"),
  all: phrase("All attempts"),
};

/** More filters than this are only counted on screen. */
const MAX_NAMED_FILTERS = 2;

function attemptsText({ t }: MeasuresElement, { attempts = [] }: Population): string {
  const kinds = new Set([attempts].flat());
  if (kinds.size < 2) return [...kinds].map((kind) => t(ATTEMPT_NAMES[kind])).join();
  if (!kinds.has("all")) return t("First and latest attempts, by measure");
  if (kinds.size === 3) return t("First, latest and all attempts, by measure");
  return kinds.has("first")
    ? t("First and all attempts, by measure")
    : t("Latest and all attempts, by measure");
}

function conditionsOf(host: MeasuresElement, population: Population, inFull: boolean): ChipText[] {
  const { ownSource, filters = [], measures, ofUnits } = population;
  const shared = chipsOf(host, { inFull, ofUnits }).filter(
    ({ source }) => source === undefined || (ownSource !== false && source !== ownSource),
  );
  return [...shared, ...filters.map((filter) => filterChip(host, filter, { inFull, measures }))];
}

/** For an export: the attempts, the dates, and then each filter with all its values, a line each. */
export function populationLines(host: MeasuresElement, population: Population = {}): string[] {
  if (!host.store?.state.fields) return [];
  const conditions = conditionsOf(host, population, true);
  const dates = conditions.filter(({ isDate }) => isDate).map(chipText);
  return [
    attemptsText(host, population),
    ...(dates.length ? dates : [host.t("All dates")]),
    ...conditions.filter(({ isDate }) => !isDate).map(chipText),
  ].filter(Boolean);
}

/** For the screen: `First attempts · last week · Spin test · Station: ST-3`, or `… · 3 filters`. */
export function populationText(host: MeasuresElement, population: Population = {}): string {
  if (!host.store?.state.fields) return "";
  const { t } = host;
  const conditions = conditionsOf(host, population, false);
  const dates = conditions.filter(({ isDate }) => isDate).map(({ test }) => test);
  const others = conditions.filter(({ isDate }) => !isDate).map(chipText);
  return [
    attemptsText(host, population),
    ...(dates.length ? dates : [t("All dates")]),
    ...(others.length > MAX_NAMED_FILTERS ? [t("{n} {n|filter|filters}", { n: others.length })] : others),
  ]
    .filter(Boolean)
    .join(" · ");
}

/** One muted line, cut off where it does not fit. Its tooltip has the whole. It needs the `theme` styles. */
export function renderPopulation(host: MeasuresElement, population: Population = {}): TemplateResult {
  const whole = populationLines(host, population).join("\n");
  return html`<div class="population clip muted" part="population" title=${whole}>
    ${populationText(host, population)}
  </div>`;
}
