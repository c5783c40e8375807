import type { PreviewRequest, TrialPreview } from "../../engine/trial/preview.js";
import { badRequest, toMeasuresError } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import type { Overlay, TrialLimits } from "../../model/overlay.js";
import { limitsWithout, untried, type Side } from "../../model/trial-limits.js";
import { isBeyondServer } from "../../state/sources/server-limits.js";
import type { MeasuresStore } from "../../state/store.js";
import type { ViewHost } from "../measures-element.js";

/** The measure, and which of its values a preview counts. */
export type TrialSubject = PreviewRequest["options"];

function limitsWith({ state }: MeasuresStore, field: Field, trial: TrialLimits): Overlay["limits"] {
  const others = limitsWithout(state.fields!, state.limits, field);
  return Object.keys(trial).length ? { ...others, [field.reference]: trial } : others;
}

export function removeTrial(store: MeasuresStore, field: Field): void {
  store.choose({ limits: limitsWith(store, field, {}) });
}

/** A measure's trial limits while they are typed or dragged, and what they would do. */
export class TrialDraft {
  /** With the limits that it has by itself. */
  readonly field: Field;
  readonly trial: TrialLimits;
  preview: TrialPreview | undefined;
  /** Why there is no preview. */
  problem = "";
  isLoading = false;
  private readonly store: MeasuresStore;
  private readonly closing = new AbortController();
  private known: Overlay["limits"];
  private isOutdated = false;

  constructor(
    private readonly host: ViewHost,
    readonly subject: TrialSubject,
    private readonly onPreview: () => void,
  ) {
    this.store = host.store!;
    this.known = this.store.state.limits;
    const fields = this.store.state.fields!;
    const field = fields.fieldOf(subject.field);
    this.field = untried(fields, field);
    this.trial = { ...field.dataset!.trial };
  }

  /** The limit in force on a side, unless there is none or each value has its own. */
  limit(side: Side): number | undefined {
    return this.trial[side] === undefined ? this.field.dataset![side] : (this.trial[side] ?? undefined);
  }

  /** A side that is as the measure has it by itself is no part of the trial. */
  set(side: Side, limit: number | null): void {
    if (limit === (this.field.dataset![side] ?? null)) delete this.trial[side];
    else this.trial[side] = limit;
  }

  get isReversed(): boolean {
    return (this.limit("lsl") ?? -Infinity) > (this.limit("usl") ?? Infinity);
  }

  /** Why the limits cannot be applied, though they can be previewed. Applied, they would stop every view. */
  get refusal(): string {
    return this.store.state.slice && isBeyondServer(this.field) && Object.keys(this.trial).length
      ? this.host.t("The server cannot apply these. Edit the calculated column to give it limits of its own.")
      : "";
  }

  /** Something else has changed the trial limits, such as an undo. */
  get isSuperseded(): boolean {
    return this.store.state.limits !== this.known;
  }

  apply(): void {
    if (this.refusal) return;
    this.store.choose({ limits: limitsWith(this.store, this.field, this.trial) });
    this.known = this.store.state.limits;
  }

  /** One question is under way at a time, so that figures keep coming during a drag. */
  refresh(): void {
    this.isOutdated = true;
    if (!this.isLoading) this.store.pending.track(this.ask());
  }

  close(): void {
    this.closing.abort();
  }

  private async ask(): Promise<void> {
    const { store, field, subject } = this;
    const { signal } = this.closing;
    while (this.isOutdated && !signal.aborted) {
      this.isOutdated = false;
      this.isLoading = true;
      try {
        if (this.isReversed) throw badRequest(this.host.t("The lower limit is above the upper limit."));
        const [before, after] = [{}, { ...this.trial }].map((trial) => limitsWith(store, field, trial));
        this.preview = await store.query("trial.preview", { options: subject, before, after }, { signal });
        this.problem = this.refusal;
      } catch (error) {
        this.problem = toMeasuresError(error).message;
      }
      this.isLoading = this.isOutdated;
      if (!signal.aborted) this.onPreview();
    }
  }
}
