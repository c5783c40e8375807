import type { Field } from "../../model/field.js";
import { fieldsOnTrial, isPartOf, SIDES, type Side } from "../../model/trial-limits.js";
import type { ViewHost } from "../measures-element.js";
import { phrase } from "../translate.js";

export const SIDE_NAMES: Record<Side, string> = { lsl: phrase("LSL"), usl: phrase("USL") };

/** Limits of durations are in seconds. */
export const limitUnit = ({ kind, dataset }: Field): string =>
  kind === "duration" ? "s" : (dataset!.unit ?? "");

/** `Max RPM: LSL 9,600 rpm, no USL`. It names only the sides that the trial changes. */
export function trialText({ store, t, formatter }: ViewHost, field: Field): string {
  const sides = SIDES.flatMap((side) => {
    const limit = field.dataset!.trial![side];
    const name = t(SIDE_NAMES[side]);
    if (limit === undefined) return [];
    return limit === null
      ? t("no {name}", { name })
      : `${name} ${formatter.number(limit)} ${limitUnit(field)}`.trim();
  });
  const text = `${field.name}: ${sides.join(", ")}`;
  const fields = store!.state.fields!;
  const hasUntriedWhole = fields.all.some((whole) => !whole.dataset?.trial && isPartOf(field, whole));
  return hasUntriedWhole
    ? t("{limits} (only in {process}; the measure of all processes keeps its own limits)", {
        limits: text,
        process: field.process!.name,
      })
    : text;
}

/** A line for each measure on trial. Every export has them, whatever else it leaves out. */
export function trialLines(host: ViewHost): string[] {
  const state = host.store?.state;
  const tried = state?.fields ? fieldsOnTrial(state.fields, state.limits) : [];
  return tried.map((field) => `${host.t("Trial limits")} · ${trialText(host, field)}`);
}
