import { ContextEvent, createContext } from "@lit/context";
import type { ReactiveController, ReactiveControllerHost } from "lit";
import type { MeasuresStore } from "./store.js";

/** A string, so that two copies of the library on one page still find each other. */
export const storeContext = createContext<MeasuresStore>("measures-store");

/** Announced on the document by each provider that connects, for elements that came before it. */
export const PROVIDER_CONNECTED = "measures-provider-connected";

export type StoreHost = ReactiveControllerHost & HTMLElement;

/** Finds an element's store, through its `provider` attribute or else the context, and follows its changes. */
export class StoreController implements ReactiveController {
  store: MeasuresStore | undefined;
  private inherited: MeasuresStore | undefined;
  private listening: AbortController | undefined;
  private release: (() => void) | undefined;

  constructor(
    private readonly element: HTMLElement,
    private readonly host: ReactiveControllerHost,
    private readonly onChange?: () => void,
  ) {
    host.addController(this);
  }

  hostConnected(): void {
    // By the time that an element hears it was moved, its `ownerDocument` may already be another.
    this.listening = new AbortController();
    const { signal } = this.listening;
    this.element.ownerDocument.addEventListener(PROVIDER_CONNECTED, this.findAnew, { signal });
    this.findAnew();
  }

  hostUpdate(): void {
    this.find();
  }

  hostDisconnected(): void {
    this.listening?.abort();
    this.inherited = undefined;
    this.use(undefined);
  }

  find(): MeasuresStore | undefined {
    const { element } = this;
    if (!element.isConnected) return this.store;
    const id = (element as { provider?: string }).provider ?? element.getAttribute("provider");
    if (id) {
      const named =
        (element.getRootNode() as Document).getElementById(id) ?? element.ownerDocument.getElementById(id);
      this.use((named as { store?: MeasuresStore } | null)?.store);
    } else {
      if (!this.inherited)
        element.dispatchEvent(new ContextEvent(storeContext, element, (store) => (this.inherited = store)));
      this.use(this.inherited);
    }
    return this.store;
  }

  /** A provider that connects later may be nearer than the one found. */
  private readonly findAnew = (): void => {
    this.inherited = undefined;
    this.find();
  };

  private use(store: MeasuresStore | undefined): void {
    if (store === this.store) return;
    const changed = (): void => {
      this.host.requestUpdate();
      this.onChange?.();
    };
    this.release?.();
    this.store?.pending.renderers.delete(this.host);
    this.store = store;
    store?.pending.renderers.add(this.host);
    this.release = store?.subscribe(changed);
    changed();
  }
}
