import type { ReactiveController } from "lit";
import { badRequest } from "../../../model/errors.js";
import { haveSameItems } from "../../../model/plain.js";
import { NOTHING_CHOSEN } from "../../../state/shared-state.js";
import { fileItemsIn, isBlob, type FileItem } from "../../../state/sources/flat-files.js";
import type { TableInfo } from "../../../state/sources/flat-source.js";
import type { MeasuresStore } from "../../../state/store.js";
import { getView, setView, type View } from "../../../state/view.js";
import type { MeasuresProvider } from "../../provider/provider.js";
import type { MeasuresExplorer } from "../explorer.js";
import { applyReading, GUESSED, readingOf, recallReading, rememberReading, type Reading } from "./reading.js";

export type OpenedFiles = Blob | readonly Blob[] | FileList | DataTransfer;

const nameOf = (item: FileItem): string =>
  (item as File).webkitRelativePath?.split("/")[0] || (item as File).name || "";

function fileNameIn(url: string): string {
  const name = url.replace(/[?#].*/, "").replace(/^.*\//, "");
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** What the page says of keys and filters was meant for its own table, so that goes too. */
function clearView(store: MeasuresStore): void {
  store.history.reset();
  store.choose(NOTHING_CHOSEN);
}

/** What was on screen when other files were opened. It goes on if they turn out to have the same columns. */
interface EarlierWork {
  headings: string[];
  view: View;
  reading: Reading;
}

/** The provider's flat table, as the user opens and corrects it. The provider does all of the reading. */
export class OpenedTable implements ReactiveController {
  /** What the last reading that succeeded found. The forms work from it while a later one has failed. */
  info: TableInfo | undefined;
  /** The way back from a correction that fails. */
  lastGood: Reading | undefined;
  private opened: { data: unknown; names: string[] } | undefined;
  private earlier: EarlierWork | undefined;
  private isCorrected = false;
  private source: unknown;

  constructor(private readonly host: MeasuresExplorer) {
    host.addController(this);
  }

  get isChangeable(): boolean {
    return !this.host.noFiles && this.provider !== undefined && !this.provider.endpoint;
  }

  get name(): string {
    const { names, host } = this;
    if (host.heading && !this.isUsers) return host.heading;
    return names.length > 1 ? host.t("{n} {n|file|files}", { n: names.length }) : (names[0] ?? "");
  }

  get reading(): Reading {
    return readingOf(this.provider!);
  }

  open(files: OpenedFiles): void {
    const { provider } = this;
    if (!provider) throw badRequest("Files can be opened once the explorer is in a <measures-provider>.");
    const items = isBlob(files) ? [files] : (fileItemsIn(files) ?? []);
    if (items.length === 0) return;
    const { store } = provider;
    const earlier = this.info && {
      headings: this.info.headings,
      view: getView(store),
      reading: this.lastGood!,
    };
    const [first] = items;
    // A list would add the column File, which says nothing of a single file.
    const isOneFile = items.length === 1 && isBlob(first) && !(first as File).webkitRelativePath;
    const data = isOneFile ? first : items;
    this.opened = { data, names: [...new Set(items.map(nameOf))] };
    provider.data = data;
    applyReading(provider, GUESSED);
    this.noticeSource(provider);
    this.host.requestUpdate();
    // The first files keep the view, which a link or a reload may have brought for them.
    if (!earlier) return;
    this.earlier = earlier;
    this.startWith(store, () => clearView(store));
  }

  /** Reads the table again in another way. */
  correct(reading: Reading): void {
    this.isCorrected = true;
    applyReading(this.provider!, reading);
  }

  hostUpdate(): void {
    const { provider } = this;
    if (!provider) return;
    this.noticeSource(provider);
    const { tableInfo, store, isUpdatePending } = provider;
    if (tableInfo && tableInfo !== this.info && store.state.status === "ready" && !isUpdatePending)
      this.onRead(provider, tableInfo);
  }

  private get provider(): MeasuresProvider | undefined {
    return this.host.store?.hooks.provider as MeasuresProvider | undefined;
  }

  /** False for a table that the page gave. */
  private get isUsers(): boolean {
    return this.opened !== undefined && this.opened.data === this.provider?.data;
  }

  private get names(): string[] {
    if (this.isUsers) return this.opened!.names;
    const { data, src } = this.provider ?? {};
    if (data) return isBlob(data) ? [nameOf(data)] : [];
    return typeof src === "string" && !/^\s*\[|,/.test(src) ? [fileNameIn(src)] : [];
  }

  /** The name that corrections are kept under. Empty where they are not kept. */
  private get storedName(): string {
    return this.provider!.noCache ? "" : (this.names[0] ?? "");
  }

  private noticeSource(provider: MeasuresProvider): void {
    const source = provider.data || String(provider.src);
    if (source === this.source) return;
    this.source = source;
    this.info = undefined;
    this.lastGood = undefined;
    this.isCorrected = false;
    // Roles that the page has named are no guesses, and are left as they are.
    const mayRecall = this.isChangeable && provider.fields === "auto" && this.storedName;
    const recalled = mayRecall && recallReading(this.storedName);
    if (recalled) this.correct(recalled);
  }

  private onRead(provider: MeasuresProvider, info: TableInfo): void {
    const { earlier } = this;
    this.info = info;
    this.lastGood = this.reading;
    this.earlier = undefined;
    if (this.isCorrected && this.storedName) rememberReading(this.storedName, this.lastGood);
    if (!earlier || !haveSameItems(earlier.headings, info.headings)) return;
    if (!this.isCorrected) this.correct(earlier.reading);
    this.startWith(provider.store, () => setView(provider.store, earlier.view));
  }

  /** Changes the view with nothing to undo, and has the address and the remembered view follow. */
  private startWith({ history }: MeasuresStore, change: () => void): void {
    history.as("opening", change);
    history.onEdit?.();
  }
}
