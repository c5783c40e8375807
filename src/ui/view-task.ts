import type { ReactiveController } from "lit";
import { toMeasuresError, type MeasuresError } from "../model/errors.js";
import type { FieldIndex } from "../model/field-index.js";
import type { MeasuresStore } from "../state/store.js";
import { emit } from "./events.js";
import type { MeasuresElement } from "./measures-element.js";

export interface TaskDefinition<TaskRequest, Value> {
  /** What to ask for, as JSON, from the state and the host's properties. It may throw; undefined asks nothing. */
  request(store: MeasuresStore, fields: FieldIndex): TaskRequest | undefined;
  run(request: TaskRequest, store: MeasuresStore, signal: AbortSignal): Promise<Value>;
  /** Sends no `measures-loading` or `measures-error`: for a view's lesser queries. */
  quiet?: boolean;
}

/**
 * Keeps a view's data current. It runs again when the request or the data changes, cancels the run that this
 * outdates, and keeps the last value on screen meanwhile, unless the source itself is gone.
 */
export class ViewTask<TaskRequest, Value> implements ReactiveController {
  value: Value | undefined;
  error: MeasuresError | null = null;
  loading = false;
  private store: MeasuresStore | undefined;
  private asked: string | undefined;
  private running: AbortController | undefined;

  constructor(
    private readonly host: MeasuresElement,
    private readonly definition: TaskDefinition<TaskRequest, Value>,
  ) {
    host.addController(this);
  }

  hostUpdate(): void {
    const { store } = this.host;
    if (store !== this.store) this.reset();
    this.store = store;
    if (!store?.state.fields) return this.reset();
    try {
      const request = this.definition.request(store, store.state.fields);
      if (request === undefined) return this.reset();
      if (this.isNew([request, store.state.dataVersion])) store.pending.track(this.run(request, store));
    } catch (cause) {
      const error = toMeasuresError(cause);
      if (this.isNew(error.message)) this.finish(undefined, error);
    }
  }

  hostDisconnected(): void {
    this.reset();
  }

  private isNew(request: unknown): boolean {
    const asked = JSON.stringify(request);
    if (asked === this.asked) return false;
    this.asked = asked;
    this.running?.abort();
    return true;
  }

  private reset(): void {
    this.running?.abort();
    this.asked = undefined;
    this.finish(undefined, null);
  }

  private async run(request: TaskRequest, store: MeasuresStore): Promise<void> {
    this.running = new AbortController();
    const { signal } = this.running;
    this.error = null;
    this.setLoading(true);
    try {
      const value = await this.definition.run(request, store, signal);
      if (!signal.aborted) this.finish(value, null);
    } catch (error) {
      if (!signal.aborted) this.finish(undefined, toMeasuresError(error));
    }
    if (!signal.aborted) this.host.requestUpdate();
  }

  private finish(value: Value | undefined, error: MeasuresError | null): void {
    this.value = value;
    this.error = error;
    this.setLoading(false);
    if (error && !this.definition.quiet)
      emit(this.host, "error", { error, code: error.code, message: error.message });
  }

  private setLoading(isLoading: boolean): void {
    if (isLoading === this.loading) return;
    this.loading = isLoading;
    if (!this.definition.quiet) emit(this.host, "loading", { isLoading });
  }
}
