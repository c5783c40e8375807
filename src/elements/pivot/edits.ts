import { isRecord } from "../../model/plain.js";
import { setLayout } from "../../state/actions.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

/** Each part's list as the user left it, with the settings of the page that it was made under. */
type Saved = Record<string, { basis: string; items: unknown[] }>;

/**
 * What the user changed in a pivot table, kept in the provider's view. An edit holds only while the page's own
 * setting for that part is the same, so a page that changes an attribute gets what it asked for.
 */
export class Edits {
  private readonly bases = new Map<string, string>();

  constructor(private readonly host: MeasuresElement) {}

  /** The user's list for a part, if there is one. `basis` is whatever it stands in for or depends on. */
  get(part: string, basis: unknown): unknown[] | undefined {
    this.bases.set(part, JSON.stringify(basis));
    const edit = this.saved[part];
    return edit?.basis === this.bases.get(part) && Array.isArray(edit?.items) ? edit.items : undefined;
  }

  set(changes: Record<string, unknown[]>): void {
    const edits = Object.entries(changes).map(([part, items]) => [
      part,
      { basis: this.bases.get(part), items },
    ]);
    setLayout(this.host.store!, this.name, { ...this.saved, ...Object.fromEntries(edits) });
  }

  /** Drops the edits that no longer hold, so that they do not come back with an earlier setting. */
  prune(): void {
    const all = Object.entries(this.saved);
    const kept = all.filter(([part, edit]) => edit?.basis === this.bases.get(part));
    if (kept.length < all.length) setLayout(this.host.store!, this.name, Object.fromEntries(kept));
  }

  private get name(): string {
    const { host } = this;
    const siblings = (host.getRootNode() as ParentNode).querySelectorAll(host.localName);
    return `pivot:${host.id || [...siblings].indexOf(host)}`;
  }

  private get saved(): Saved {
    const saved = this.host.store?.state.layouts[this.name];
    return isRecord(saved) ? (saved as Saved) : {};
  }
}
