import { NOTHING_CHOSEN } from "./shared-state.js";
import type { Choices, MeasuresState } from "./state.js";
import type { MeasuresStore } from "./store.js";

const MAX_STEPS = 100;

type ChoiceName = keyof typeof NOTHING_CHOSEN;
const CHOICES = Object.keys(NOTHING_CHOSEN) as ChoiceName[];
const PLAIN = ["search", "selectedMeasure", "viewName"] as const;
const LAYOUT = "layouts.";

/**
 * Who is changing the view. `page` is an attribute or property, `element` what an element writes by itself, and
 * `opening` the view that the page starts with. `link` is a link that is followed later.
 */
export type Author = "user" | "page" | "element" | "opening" | "link" | "history";

/** A member of the view. Each layout is one. */
interface Member {
  value: unknown;
  isRestored?: boolean;
  /** An element chose it, and not the user. */
  isFilledIn?: boolean;
}
type Members = Map<string, Member | undefined>;

/** What the user is doing, such as a drag. All that changes meanwhile is one step. */
export interface Gesture {
  isTyping?: boolean;
}

/** The members that a step changed, as they are on its other side. */
interface Step {
  members: Members;
  gesture?: Gesture;
}

const isSame = (one: unknown, other: unknown): boolean =>
  one === other || JSON.stringify(one) === JSON.stringify(other);

function membersOf({ state, choices }: MeasuresStore): Members {
  const members: Members = new Map();
  for (const name of CHOICES)
    members.set(name, { value: choices[name], isRestored: choices.restored.includes(name) });
  for (const name of PLAIN) members.set(name, { value: state[name] });
  for (const [name, value] of Object.entries(state.layouts)) members.set(LAYOUT + name, { value });
  return members;
}

/** Undo, redo and reset. A step holds only the members that it changed, so undoing it leaves the page's later settings. */
export class ViewHistory {
  /** What the page's attributes and properties say, to which `reset` returns. */
  page: Partial<Choices> = {};
  author: Author = "user";
  gesture: Gesture | undefined;
  /** Hears of each change that is the user's own, or follows from one. */
  onEdit: (() => void) | undefined;
  private readonly done: Step[] = [];
  private readonly undone: Step[] = [];
  private readonly filledIn = new Set<string>();
  private members: Members;
  /** Stands in for a gesture while a script runs. */
  private run: Gesture | undefined;
  private lastAuthor: Author = "page";

  constructor(private readonly store: MeasuresStore) {
    this.members = membersOf(store);
    store.subscribe((previous) => this.note(previous));
  }

  get canUndo(): boolean {
    return this.done.length > 0;
  }

  get canRedo(): boolean {
    return this.undone.length > 0;
  }

  /** What an element has filled in by itself does not count, since it would do so again. */
  get canReset(): boolean {
    return this.departures().some((name) => !this.filledIn.has(name));
  }

  /** The names of the members that are not as the page has them. */
  departures(members = this.members): string[] {
    const start = this.startingMembers();
    return [...members.keys()].filter((name) => !isSame(members.get(name)?.value, start.get(name)?.value));
  }

  as(author: Author, change: () => void): void {
    const outer = this.author;
    this.author = author;
    try {
      change();
    } finally {
      this.author = outer;
    }
  }

  undo(): boolean {
    return this.move(this.done, this.undone);
  }

  redo(): boolean {
    return this.move(this.undone, this.done);
  }

  /** Returns to what the page says, as a step that can be undone. */
  reset(): void {
    this.apply(this.startingMembers());
  }

  /** Names the view on screen, which is no step. `formerName` was renamed or deleted, in the steps too. */
  nameView(viewName: string | null, formerName?: string): void {
    for (const { members } of [...this.done, ...this.undone])
      if (formerName && members.get("viewName")?.value === formerName)
        members.set("viewName", { value: viewName });
    this.as("history", () => this.store.set({ viewName }));
  }

  private startingMembers(): Members {
    const start = Object.entries({
      ...NOTHING_CHOSEN,
      ...this.page,
      search: [],
      selectedMeasure: null,
      viewName: null,
    });
    const members: Members = new Map([...this.members.keys()].map((name) => [name, undefined]));
    for (const [name, value] of start) members.set(name, { value });
    return members;
  }

  private move(from: Step[], to: Step[]): boolean {
    const step = from.pop();
    if (!step) return false;
    to.push({ members: new Map([...step.members.keys()].map((name) => [name, this.members.get(name)])) });
    this.as("history", () => this.apply(step.members));
    for (const [name, member] of step.members) if (member?.isFilledIn) this.filledIn.add(name);
    return true;
  }

  private apply(members: Members): void {
    const { store } = this;
    const valuesOf = (names: readonly string[]): object =>
      Object.fromEntries(
        names.filter((name) => members.has(name)).map((name) => [name, members.get(name)!.value]),
      );
    const all = new Map([...this.members, ...members]);
    const layouts = [...all]
      .filter(([name, member]) => name.startsWith(LAYOUT) && member?.value !== undefined)
      .map(([name, member]) => [name.slice(LAYOUT.length), member!.value]);
    const hasLayouts = [...members.keys()].some((name) => name.startsWith(LAYOUT));
    store.set({ ...valuesOf(PLAIN), ...(hasLayouts && { layouts: Object.fromEntries(layouts) }) });
    store.choose({ ...valuesOf(CHOICES), restored: CHOICES.filter((name) => all.get(name)!.isRestored) });
  }

  private note(previous: MeasuresState): void {
    const before = this.members;
    this.members = membersOf(this.store);
    const names = [...new Set([...before.keys(), ...this.members.keys()])].filter(
      (name) => !isSame(before.get(name)?.value, this.members.get(name)?.value),
    );
    const changed: Members = new Map(
      names.filter((name) => !this.isRewording(name, previous)).map((name) => [name, before.get(name)]),
    );
    if (changed.size === 0) return;
    const { author, lastAuthor } = this;
    const departed = this.departures(changed);
    for (const [name, member] of changed) {
      if (member) member.isFilledIn = this.filledIn.has(name);
      if (author !== "element") this.filledIn.delete(name);
      else if (!departed.includes(name)) this.filledIn.add(name);
    }
    if (author === "page") this.yieldToPage([...changed.keys()] as ChoiceName[]);
    else if (author === "opening") this.done.length = this.undone.length = 0;
    else if (author === "user" || author === "link") this.record(changed);
    else if (author === "element" && lastAuthor === "user" && this.canUndo) this.extendLastStep(changed);
    if (author !== "element") this.lastAuthor = author;
    if (this.lastAuthor === "user" || this.lastAuthor === "history") this.onEdit?.();
  }

  /** The same choice in other words, as when a framework hands back what a change event told it. */
  private isRewording(name: string, previous: MeasuresState): boolean {
    const { state } = this.store;
    const choice = CHOICES.find((one) => one === name);
    if (!choice || !state.fields || state[choice] !== previous[choice]) return false;
    return state.problems === previous.problems && state.blocker === previous.blocker;
  }

  /** What the page has set is no longer the user's to undo. */
  private yieldToPage(names: ChoiceName[]): void {
    for (const name of names) this.page = { ...this.page, [name]: this.store.choices[name] };
    for (const steps of [this.done, this.undone]) {
      for (const { members } of steps) names.forEach((name) => members.delete(name));
      steps.splice(0, steps.length, ...steps.filter(({ members }) => members.size));
    }
  }

  private record(changed: Members): void {
    if (!this.run) queueMicrotask(() => (this.run = undefined));
    const isSameRun = Boolean(this.run);
    this.run ??= {};
    const gesture = this.gesture ?? this.run;
    const last = this.done.at(-1);
    // A field keeps the focus for long, so what changes something else meanwhile is no member of the typing.
    const isAside =
      gesture.isTyping && !isSameRun && [...changed.keys()].some((name) => !last?.members.has(name));
    if (last?.gesture !== gesture || isAside || this.canRedo) this.done.push({ members: new Map(), gesture });
    if (this.done.length > MAX_STEPS) this.done.shift();
    this.undone.length = 0;
    this.extendLastStep(changed);
  }

  private extendLastStep(changed: Members): void {
    const { members } = this.done.at(-1)!;
    for (const [name, member] of changed) if (!members.has(name)) members.set(name, member);
    // A gesture that ends where it began leaves nothing to undo.
    if ([...members].every(([name, member]) => isSame(member?.value, this.members.get(name)?.value)))
      this.done.pop();
  }
}
