import type { Catalog } from "../model/catalog.js";
import type { MeasuresError, Notice } from "../model/errors.js";
import { clockFor } from "../model/execution/clock.js";
import { FieldIndex } from "../model/field-index.js";
import { Formatter } from "../model/format.js";
import type { Scope } from "../model/scope.js";
import { DEFAULT_SETTINGS, type Settings } from "../model/settings.js";
import { resolveSelection } from "./selection.js";
import type { Choices, MeasuresState, Selection, ViewFilter } from "./state.js";

export type StateListener = (previous: MeasuresState) => void;

/** An error's own JSON leaves out its message, so two different errors would compare as equal. */
const comparable = (value: unknown): string =>
  JSON.stringify(value, (_, item) => (item instanceof Error ? item.message : item));

/** One provider's state and the rules by which it changes. It is replaced on each change, and it loads nothing. */
export class SharedState {
  choices: Readonly<Choices> = {
    componentId: undefined,
    keys: undefined,
    filterBy: [],
    sortBy: [],
    groupBy: [],
    filters: [],
    runs: undefined,
    restored: [],
  };
  current: Readonly<MeasuresState> = {
    ...resolveSelection(this.choices, null),
    status: "empty",
    error: null,
    fields: null,
    settings: DEFAULT_SETTINGS,
    formatter: new Formatter(DEFAULT_SETTINGS),
    resources: new Map(),
    dataVersion: 0,
    notices: [],
    staleSince: null,
    search: [],
    viewFilters: [],
    selectedUnit: null,
    layouts: {},
  };
  private readonly listeners = new Set<StateListener>();

  subscribe(listener: StateListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  update(changes: Partial<MeasuresState>): void {
    const previous = this.current;
    this.current = { ...previous, ...changes };
    for (const listener of [...this.listeners]) listener(previous);
  }

  choose(changes: Partial<Choices>): void {
    const restored = this.choices.restored.filter((name) => !(name in changes));
    this.choices = { ...this.choices, restored, ...changes };
    const selection = resolveSelection(this.choices, this.current.fields);
    // Lists that come out the same keep their identity, so that listeners can tell what changed.
    const changed = Object.entries(selection).filter(
      ([name, value]) => comparable(value) !== comparable(this.current[name as keyof Selection]),
    );
    this.update(Object.fromEntries(changed));
  }

  setViewFilter(source: string, filter: Omit<ViewFilter, "source"> | null): void {
    const others = this.current.viewFilters.filter((other) => other.source !== source);
    this.update({ viewFilters: filter ? [...others, { ...filter, source }] : others });
  }

  notify(notice: Notice): void {
    const { notices } = this.current;
    const shown = notices.find(({ id }) => id === notice.id)?.message ?? "";
    if (shown === notice.message) return;
    const others = notices.filter(({ id }) => id !== notice.id);
    this.update({ notices: notice.message ? [...others, notice] : others });
  }

  scope(ownSource?: string | false): Scope {
    const { componentId, filterBy, filters, runs, search, viewFilters, blocker } = this.current;
    if (blocker) throw blocker;
    const others = viewFilters.filter(({ source }) => ownSource !== false && source !== ownSource);
    const allFilters = [...filters, ...others.flatMap((other) => other.filters ?? [])];
    return {
      componentId,
      filterBy: [...filterBy, ...others.flatMap((other) => other.filterBy ?? [])],
      filters: allFilters,
      now: clockFor(allFilters),
      search,
      drills: others.flatMap((other) => other.drill ?? []),
      ...(runs !== "latest" && { runs }),
    };
  }

  useSettings(settings: Settings): void {
    this.outdateAnswers({ settings, formatter: new Formatter(settings) });
  }

  useCatalog(catalog: Catalog): void {
    const fields = new FieldIndex(catalog);
    this.outdateAnswers({ fields, status: "ready", error: null, ...resolveSelection(this.choices, fields) });
  }

  /** Forgets all that came from the source. The choices stay, to be checked against the next catalog. */
  forgetSource(status: MeasuresState["status"], error: MeasuresError | null): void {
    this.outdateAnswers({
      ...resolveSelection(this.choices, null),
      status,
      error,
      fields: null,
      resources: new Map(),
      // A notice about the saved view is not about the source, and outlives it.
      notices: this.current.notices.filter(({ id }) => id === "view"),
      staleSince: null,
      selectedUnit: null,
      slice: undefined,
      reading: undefined,
    });
  }

  /** Makes every view ask again. */
  outdateAnswers(changes: Partial<MeasuresState> = {}): void {
    this.update({ ...changes, dataVersion: this.current.dataVersion + 1 });
  }
}
