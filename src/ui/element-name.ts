import type { ReactiveController } from "lit";
import type { MeasuresStore } from "../state/store.js";
import type { MeasuresElement } from "./measures-element.js";

const namesInUse = new WeakMap<MeasuresStore, Map<string, MeasuresElement>>();

export const namedElements = (store: MeasuresStore): MeasuresElement[] => [
  ...(namesInUse.get(store)?.values() ?? []),
];

/**
 * The name of an element's edits and filter in the view, which is the same each time that a page loads: its id, or
 * else the first number that none of the provider's others of its kind has. A place in the document would not do, since
 * elements in different shadow roots have the same one.
 */
export class ElementName implements ReactiveController {
  private claim: { names: Map<string, MeasuresElement>; id: string; name: string } | undefined;

  constructor(
    private readonly host: MeasuresElement,
    private readonly kind: string,
  ) {
    host.addController(this);
  }

  get value(): string {
    // A script may edit an element before its first update.
    if (!this.claim) this.hostUpdate();
    return this.claim?.name ?? "";
  }

  hostUpdate(): void {
    const { store, id, isConnected } = this.host;
    if (!store || !isConnected) return;
    const names = namesInUse.get(store) ?? new Map();
    namesInUse.set(store, names);
    if (this.claim?.names === names && this.claim.id === id) return;
    this.hostDisconnected();
    let name = `${this.kind}:${id || 0}`;
    for (let number = 1; names.has(name); number++) name = `${this.kind}:${id && `${id} `}${number}`;
    names.set(name, this.host);
    this.claim = { names, id, name };
  }

  hostDisconnected(): void {
    this.claim?.names.delete(this.claim.name);
    this.claim = undefined;
  }
}
