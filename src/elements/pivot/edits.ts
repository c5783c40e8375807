import { isRecord } from "../../model/plain.js";
import { setLayout } from "../../state/actions.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

/** Each list as the user left it, with the settings of the page that it was made under. */
type Saved = Record<string, { basis: string; items: unknown[] }>;

/**
 * What the user changed in a pivot table, kept in the provider's view. An edit holds only while the page's own
 * setting for that list is the same, so a page that changes an attribute gets what it asked for.
 */
export class Edits {
  private readonly bases = new Map<string, string>();

  constructor(
    private readonly host: MeasuresElement,
    private readonly kind = "pivot",
  ) {}

  /** The user's version of a list, if there is one. `basis` is whatever it stands in for or depends on. */
  get(list: string, basis: unknown): unknown[] | undefined {
    this.bases.set(list, JSON.stringify(basis));
    const edit = this.saved[list];
    return edit?.basis === this.bases.get(list) && Array.isArray(edit?.items) ? edit.items : undefined;
  }

  set(changes: Record<string, unknown[]>): void {
    const edits = Object.entries(changes).map(([list, items]) => [
      list,
      { basis: this.bases.get(list), items },
    ]);
    setLayout(this.host.store!, this.name, { ...this.saved, ...Object.fromEntries(edits) });
  }

  /** Drops the edits that no longer hold, so that they do not come back with an earlier setting. */
  prune(): void {
    const all = Object.entries(this.saved);
    const kept = all.filter(([list, edit]) => edit?.basis === this.bases.get(list));
    if (kept.length < all.length) setLayout(this.host.store!, this.name, Object.fromEntries(kept));
  }

  private get name(): string {
    const { host } = this;
    const siblings = (host.getRootNode() as ParentNode).querySelectorAll(host.localName);
    return `${this.kind}:${host.id || [...siblings].indexOf(host)}`;
  }

  private get saved(): Saved {
    const saved = this.host.store?.state.layouts[this.name];
    return isRecord(saved) ? (saved as Saved) : {};
  }
}
