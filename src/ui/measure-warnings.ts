import { css, html, nothing, type ReactiveController, type TemplateResult } from "lit";
import type { Measure, SimpleDefinition } from "../model/execution/definition.js";
import { newPositiveAttributeFilter } from "../model/execution/factories.js";
import { readMeasure } from "../model/execution/items.js";
import type { FigureNote } from "../model/execution/notes.js";
import { measureDescriptors, type DataView, type MeasureDescriptor } from "../model/execution/result.js";
import type { FieldIndex } from "../model/field-index.js";
import type { Field } from "../model/field.js";
import { WARNING_CODES, type WarningCode } from "../model/warnings.js";
import type { ViewFilter } from "../state/state.js";
import type { MeasuresElement } from "./measures-element.js";
import type { Translate } from "./translate.js";
import { renderWarnings, warningStyles, warningText, type Remedies, type Remedy } from "./warnings.js";

type Described = MeasureDescriptor["measureHeaderItem"];

/** A figure that the user asked to see beside a measure's index. */
export interface Companion {
  /** The local identifier of the measure with the index. */
  of: string;
  measure: Measure;
}

/** A note's warnings in full, a sentence or two each. */
export function warningLines({ warnings, unchecked }: FigureNote, t: Translate): string[] {
  return [...warnings.map((code) => warningText({ code }, t)), ...(unchecked ? [uncheckedText(t)] : [])];
}

function uncheckedText(t: Translate): string {
  return t(
    "Too many values for the server to check for retests, normality and independence. Narrow the filters.",
  );
}

function simpleDefinition({ measure: { definition } }: Measure): SimpleDefinition | undefined {
  return "measureDefinition" in definition ? definition.measureDefinition : undefined;
}

/** A simple measure that counts only the first runs of a process. */
export function withFirstAttempts(fields: FieldIndex, measure: Measure, processId: string): Measure {
  const simple = simpleDefinition(measure);
  if (!simple) return measure;
  const first = newPositiveAttributeFilter(fields.property(processId, "attempt").reference, ["1"]);
  const measureDefinition = { ...simple, filters: [...(simple.filters ?? []), first] };
  return readMeasure(fields, { ...measure.measure, definition: { measureDefinition } });
}

/** Shows the warnings of an execution's measures, and keeps the remedies that the user chose until they are undone. */
export class MeasureWarnings implements ReactiveController {
  /** By a measure's local identifier, the process of whose runs only the first count. */
  private readonly firstAttempts = new Map<string, string>();
  /** By the reference of the metric to add, the local identifier of the measure that it stands beside. */
  private readonly companions = new Map<string, string>();
  private basis = "";
  private releaseUnits: (() => void) | undefined;

  /** `source` names the host's view filter. */
  constructor(
    private readonly host: MeasuresElement,
    private readonly source: string | (() => string),
  ) {
    host.addController(this);
  }

  hostDisconnected(): void {
    this.releaseUnits?.();
  }

  /** The measures with the chosen remedies. Other measures than last time start without any. */
  remedied(fields: FieldIndex, given: Measure[]): { measures: Measure[]; companions: Companion[] } {
    if (JSON.stringify(given) !== this.basis) this.clear();
    this.basis = JSON.stringify(given);
    const measures = given.map((one) => {
      const processId = this.firstAttempts.get(one.measure.localIdentifier);
      return processId ? withFirstAttempts(fields, one, processId) : one;
    });
    const companions = [...this.companions].map(([item, of]) => {
      const { filters } = simpleDefinition(measures.find(({ measure }) => measure.localIdentifier === of)!)!;
      return { of, measure: readMeasure(fields, { item, filters, localIdentifier: `${of} beside ${item}` }) };
    });
    return { measures, companions };
  }

  /** For a view that was read with notes. It needs `measureWarningStyles`. */
  render(view: DataView): TemplateResult | typeof nothing {
    const { t } = this.host;
    const notes = view.notes?.measures ?? [];
    const raised = WARNING_CODES.filter((code) => notes.some(({ warnings }) => warnings.includes(code)));
    const isUnchecked = notes.some(({ unchecked }) => unchecked);
    const isRemedied = this.firstAttempts.size + this.companions.size > 0;
    if (raised.length === 0 && !isUnchecked && !isRemedied) return nothing;
    const undo = (): void => this.change(() => this.clear());
    return html`<div class="measure-warnings">
      ${renderWarnings(
        raised.map((code) => ({ code })),
        t,
        this.remedies(view),
      )}
      ${isUnchecked ? html`<span class="muted" title=${uncheckedText(t)}>${t("Assumptions not checked")}</span>` : nothing}
      ${isRemedied ? html`<button type="button" class="button quiet no-print" @click=${undo}>${t("Undo")}</button>` : nothing}
    </div>`;
  }

  private remedies(view: DataView): Remedies {
    const { t, store } = this.host;
    const fields = store!.state.fields!;
    const described = measureDescriptors(view.result).map(({ measureHeaderItem }) => measureHeaderItem);
    const fieldOf = ({ records }: Described): Field =>
      fields.findMetric(records!.field)?.field ?? fields.get(records!.field);
    /** Derived measures follow the simple ones that they are made of. */
    const warned = (code: WarningCode): Described[] =>
      described.filter(
        ({ identifier, records }, index) =>
          identifier && records && view.notes!.measures[index].warnings.includes(code),
      );
    const remedy = (
      label: string,
      measures: Described[],
      apply: (measure: Described) => unknown,
    ): Remedy | undefined =>
      measures.length ? { label, apply: () => this.change(() => measures.forEach(apply)) } : undefined;
    const beside = (label: string, code: WarningCode, metric: string): Remedy | undefined => {
      const referenceOf = (measure: Described): string => `${fieldOf(measure).reference}.${metric}`;
      const lacking = warned(code).filter(
        (measure) =>
          fields.findMetric(measure.identifier!) &&
          !described.some(({ identifier }) => identifier === referenceOf(measure)),
      );
      return remedy(label, lacking, (measure) =>
        this.companions.set(referenceOf(measure), measure.localIdentifier),
      );
    };
    const retested = warned("RETESTS_INCLUDED").filter(({ attempts }) => attempts.includes("all"));
    return {
      RETESTS_INCLUDED: remedy(t("Use first attempts"), retested, (measure) =>
        this.firstAttempts.set(measure.localIdentifier, fieldOf(measure).process!.id),
      ),
      NOT_NORMAL: beside(t("Show the fail rate"), "NOT_NORMAL", "fail_rate"),
      NOT_INDEPENDENT: beside(t("Show Ppk"), "NOT_INDEPENDENT", "ppk"),
      FAILED_WITHOUT_VALUE: remedy(
        t("Show these units"),
        warned("FAILED_WITHOUT_VALUE").slice(0, 1),
        (measure) =>
          this.showUnits({
            label: t("{name}: failed without a value", { name: fieldOf(measure).name }),
            drill: { ...measure.records!, withoutValue: true },
          }),
      ),
    };
  }

  private showUnits(filter: Omit<ViewFilter, "source">): void {
    const store = this.host.store!;
    const source = typeof this.source === "string" ? this.source : this.source();
    store.setViewFilter(source, filter);
    this.releaseUnits = () => store.setViewFilter(source, null);
  }

  private change(apply: () => void): void {
    apply();
    this.host.requestUpdate();
  }

  private clear(): void {
    this.firstAttempts.clear();
    this.companions.clear();
  }
}

export const measureWarningStyles = [
  warningStyles,
  css`
    .measure-warnings {
      display: flex;
      flex: none;
      flex-wrap: wrap;
      align-items: center;
      gap: 4px 8px;
    }
    .measure-warnings .warnings {
      flex: 0 1 auto;
    }
  `,
];
