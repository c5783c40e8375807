import { ContextConsumer, createContext } from "@lit/context";
import type { ReactiveController, ReactiveControllerHost } from "lit";
import type { MeasuresStore } from "./store.js";

/** A string, so that two copies of the library on one page still find each other. */
export const storeContext = createContext<MeasuresStore>("measures-store");

/** Announced on the document by each provider that connects, for elements that name it by id. */
export const PROVIDER_CONNECTED = "measures-provider-connected";

export type StoreHost = ReactiveControllerHost & HTMLElement;

/** Finds a host's store, through its `provider` attribute or else the context, and re-renders it on changes. */
export class StoreController implements ReactiveController {
  store: MeasuresStore | undefined;
  private inherited: MeasuresStore | undefined;
  private release: (() => void) | undefined;

  constructor(private readonly host: StoreHost) {
    const callback = (store: MeasuresStore): void => {
      this.inherited = store;
      this.find();
    };
    new ContextConsumer(host, { context: storeContext, subscribe: true, callback });
    host.addController(this);
  }

  hostConnected(): void {
    this.host.ownerDocument.addEventListener(PROVIDER_CONNECTED, this.find);
    this.find();
  }

  hostUpdate(): void {
    this.find();
  }

  hostDisconnected(): void {
    this.host.ownerDocument.removeEventListener(PROVIDER_CONNECTED, this.find);
    this.inherited = undefined;
    this.use(undefined);
  }

  private readonly find = (): void => {
    const { host } = this;
    if (!host.isConnected) return;
    const id = (host as { provider?: string }).provider ?? host.getAttribute("provider");
    if (!id) return this.use(this.inherited);
    const named =
      (host.getRootNode() as Document).getElementById(id) ?? host.ownerDocument.getElementById(id);
    this.use((named as { store?: MeasuresStore } | null)?.store);
  };

  private use(store: MeasuresStore | undefined): void {
    if (store === this.store) return;
    const { host } = this;
    this.release?.();
    this.store?.pending.renderers.delete(host);
    this.store = store;
    store?.pending.renderers.add(host);
    this.release = store?.subscribe(() => host.requestUpdate());
    host.requestUpdate();
  }
}
