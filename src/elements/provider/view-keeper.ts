import type { ReactiveController, ReactiveControllerHost } from "lit";
import { toMeasuresError } from "../../model/errors.js";
import { storageItem } from "../../state/named-views.js";
import { RememberedView } from "../../state/remembered-view.js";
import type { MeasuresStore } from "../../state/store.js";
import { decodeView, encodeView, LINK_NAME, linkIn, withLink } from "../../state/view-link.js";
import { getView, openLinkedView } from "../../state/view.js";
import { windowOf } from "../../ui/host-window.js";
import { followGestures } from "./gestures.js";

/** Safari refuses more than 100 changes of the URL in 30 seconds. */
const WRITE_PAUSE_MS = 320;

type Provider = ReactiveControllerHost &
  HTMLElement & { viewId?: string; cacheScope?: string; viewInUrl?: string };

/** Keeps a provider's view where its attributes say: in the browser's storage, and in the URL's fragment. */
export class ViewKeeper implements ReactiveController {
  /** Resolves once the link in the URL has been opened or refused. */
  opening: Promise<void> | undefined;
  private readonly remembered: RememberedView;
  private listening: AbortController | undefined;
  private attribute: string | undefined;
  /** The link that stands for the view on screen. */
  private link: string | undefined;
  private isWriteDue = false;
  private lastWrite = -Infinity;

  constructor(
    private readonly provider: Provider,
    private readonly store: MeasuresStore,
  ) {
    this.remembered = new RememberedView(store);
    provider.addController(this);
    store.history.onEdit = () => {
      this.remembered.save();
      this.writeSoon();
    };
    // What the page sets starts no link, but one that is there must not go stale.
    store.subscribe(() => store.history.author === "page" && this.link && this.writeSoon());
  }

  hostConnected(): void {
    this.listening = new AbortController();
    const { signal } = this.listening;
    const view = windowOf(this.provider);
    followGestures(view, this.store, signal);
    view.addEventListener("hashchange", () => this.follow("link"), { signal });
  }

  hostDisconnected(): void {
    this.listening?.abort();
  }

  /** Takes up the provider's attributes. A link comes after the remembered view, and so has the last word. */
  update(): void {
    const { store } = this;
    const { viewId, cacheScope, viewInUrl } = this.provider;
    this.remembered.use(viewId, cacheScope);
    const namedViewsItem = storageItem("measures-views", cacheScope, viewId);
    if (namedViewsItem !== store.state.namedViewsItem) store.set({ namedViewsItem });
    if (viewInUrl === this.attribute) return;
    this.attribute = viewInUrl;
    const name = viewInUrl === "" ? "view" : (viewInUrl ?? null);
    const isWrong = name !== null && !LINK_NAME.test(name);
    this.say(isWrong ? `view-in-url: "${name}" may hold only letters, digits and the signs _ . ~ -` : "");
    store.set({ linkName: isWrong ? null : name });
    this.link = undefined;
    this.follow("opening");
  }

  private get linkInUrl(): string | undefined {
    const { linkName } = this.store.state;
    return linkName ? linkIn(windowOf(this.provider).location.hash, linkName) : undefined;
  }

  /** A fragment without our part is the page's own business, such as an anchor, and leaves the view as it is. */
  private follow(author: "opening" | "link"): void {
    const { store, linkInUrl: link } = this;
    if (link === this.link) return;
    this.link = link;
    if (link === undefined) return;
    this.opening = decodeView(link)
      .then((json) => {
        if (link !== this.link) return;
        store.history.as(author, () => openLinkedView(store, json));
        this.say("");
      })
      .catch((error) => {
        if (link !== this.link) return;
        this.link = undefined;
        this.say(`The view in this link was not opened. ${toMeasuresError(error).message}`);
      });
    store.pending.track(this.opening);
  }

  private writeSoon(): void {
    if (this.isWriteDue || !this.store.state.linkName) return;
    this.isWriteDue = true;
    const pause = Math.max(0, this.lastWrite + WRITE_PAUSE_MS - performance.now());
    this.store.pending.track(new Promise((done) => setTimeout(done, pause)).then(() => this.write()));
  }

  private async write(): Promise<void> {
    const { store, provider, link: shown } = this;
    this.isWriteDue = false;
    this.lastWrite = performance.now();
    let link: string | undefined;
    let message = "";
    try {
      if (store.history.departures().length) link = await encodeView(getView(store));
    } catch (error) {
      message = `The address no longer holds this view. ${toMeasuresError(error).message}`;
    }
    const { linkName } = store.state;
    // Meanwhile the page may have gone to another route, or to another link.
    if (!linkName || !provider.isConnected || this.link !== shown) return;
    this.link = link;
    this.say(message);
    const { history, location } = windowOf(provider);
    const hash = withLink(location.hash, linkName, link);
    // This adds no entry and sends no event, and a router finds its state as it left it.
    if (hash !== location.hash) history.replaceState(history.state, "", location.href.split("#")[0] + hash);
  }

  private say(message: string): void {
    this.store.notify({ id: "view-in-url", message });
  }
}
