import type { Catalog } from "../model/catalog.js";
import type { MeasuresError, Notice } from "../model/errors.js";
import { clockFor } from "../model/execution/clock.js";
import { FieldIndex } from "../model/field-index.js";
import { Formatter } from "../model/format.js";
import { NO_OVERLAY, type Overlay } from "../model/overlay.js";
import type { Scope } from "../model/scope.js";
import { DEFAULT_SETTINGS, type Settings } from "../model/settings.js";
import { ChosenOverlay } from "./chosen-overlay.js";
import { resolveSelection } from "./selection.js";
import type { Choices, MeasuresState, Selection, ViewFilter } from "./state.js";

export type StateListener = (previous: MeasuresState) => void;

/** An error's own JSON leaves out its message, so two different errors would compare as equal. */
const comparable = (value: unknown): string =>
  JSON.stringify(value, (_, item) => (item instanceof Error ? item.message : item));

export const NOTHING_CHOSEN: Omit<Choices, "restored"> = {
  componentId: undefined,
  keys: undefined,
  filterBy: [],
  sortBy: [],
  groupBy: [],
  filters: [],
  runs: undefined,
  calculated: undefined,
  limits: undefined,
  viewFilters: [],
};

/** One provider's state and the rules by which it changes. It is replaced on each change, and it loads nothing. */
export class SharedState {
  choices: Readonly<Choices> = { ...NOTHING_CHOSEN, restored: [] };
  current: Readonly<MeasuresState> = {
    ...resolveSelection(this.choices, null),
    ...NO_OVERLAY,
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
    selectedUnit: null,
    selectedMeasure: null,
    layouts: {},
    viewName: null,
    namedViewsItem: "",
    linkName: null,
  };
  private readonly listeners = new Set<StateListener>();
  private readonly overlay = new ChosenOverlay();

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
    const { fields, ...selection } = this.resolve(this.current.fields?.source ?? null);
    const hasNewFields = fields !== this.current.fields;
    // Lists that come out the same keep their identity, so that listeners can tell what changed.
    const changed = Object.entries(selection).filter(
      ([name, value]) => comparable(value) !== comparable(this.current[name as keyof Selection]),
    );
    this.update({ ...Object.fromEntries(changed), fields });
    // This is a step of its own, since listeners take what changes with the data's version for nobody's choice.
    if (hasNewFields) this.outdateAnswers();
  }

  setViewFilter(source: string, filter: Omit<ViewFilter, "source"> | null): void {
    const others = this.current.viewFilters.filter((other) => other.source !== source);
    this.choose({ viewFilters: filter ? [...others, { ...filter, source }] : others });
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
    this.outdateAnswers({ status: "ready", error: null, ...this.resolve(new FieldIndex(catalog)) });
  }

  /** Forgets all that came from the source. The choices stay, to be checked against the next catalog. */
  forgetSource(status: MeasuresState["status"], error: MeasuresError | null): void {
    this.outdateAnswers({
      ...this.resolve(null),
      status,
      error,
      resources: new Map(),
      // A notice about the saved view is not about the source, and outlives it.
      notices: this.current.notices.filter(({ id }) => id === "view" || id === "view-in-url"),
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

  /** The fields under the overlay, and the other choices checked against those. */
  private resolve(source: FieldIndex | null): Selection & Overlay & Pick<MeasuresState, "fields"> {
    const { problems, ...overlaid } = this.overlay.resolve(this.choices, source);
    const selection = resolveSelection(this.choices, overlaid.fields);
    return { ...selection, ...overlaid, problems: [...problems, ...selection.problems] };
  }
}
