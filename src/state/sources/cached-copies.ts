import type { Resource } from "../../model/tables.js";
import type { CopyInfo } from "../../worker/endpoint-handlers.js";
import type { SourceHost } from "./source.js";

/** A copy of a resource. Without `resource`, it is a copy of the catalog. */
export interface HeldCopy {
  resource?: Resource;
  url: string;
  copy: CopyInfo;
  /** When the server last said that it is current. */
  confirmedAt: number;
}

/** The page's end of the cache: what may be stored for one endpoint and scope, and under which key. */
export class CachedCopies {
  constructor(
    private readonly host: SourceHost,
    private readonly endpoint: string,
    private readonly scope: string,
    private readonly isOff: boolean,
  ) {}

  /** A scope says whose the copies are. Only then may they be shown before the server has confirmed them. */
  get isTrusted(): boolean {
    return !!this.scope;
  }

  /** Stages the table, if one is found. */
  async find(url: string, reading: string, resource?: Resource): Promise<HeldCopy | null> {
    if (this.isOff) return null;
    const found = await this.host.engine.request("cache.load", { key: this.keyOf(url), reading, resource });
    return found && { ...found, url, resource };
  }

  /** Saves in the background. Without a scope or an ETag a copy could never be used again, so it is not saved. */
  save({ url, copy, confirmedAt, resource }: HeldCopy): void {
    if (this.isOff || !(this.isTrusted || copy.validators)) return;
    const saving = this.host.engine.request("cache.save", {
      key: this.keyOf(url),
      copy,
      confirmedAt,
      resource,
    });
    this.host.track(saving.then((failure) => this.report(failure)));
  }

  confirm(urls: string[], at: number): void {
    if (this.isOff || urls.length === 0) return;
    this.host.track(
      this.host.engine.request("cache.confirm", { keys: urls.map((url) => this.keyOf(url)), at }),
    );
  }

  /** One URL, or everything of this scope. */
  async remove(url?: string): Promise<void> {
    if (!this.isOff)
      await this.host.engine.request("cache.remove", url ? this.keyOf(url) : [this.endpoint, this.scope]);
  }

  /** Everything from this endpoint, in every scope. */
  clear(): Promise<void> {
    return this.host.engine.request("cache.remove", [this.endpoint]);
  }

  private keyOf(url: string): [string, string, string] {
    return [this.endpoint, this.scope, url];
  }

  /** Only a page with a scope relies on the cache to work offline, so only there is a failure worth a notice. */
  private report(failure: string | undefined): void {
    if (!failure || !this.isTrusted) return;
    const cause = failure === "QuotaExceededError" ? "is full" : "is not available";
    const message = `The browser's storage ${cause}, so this data will not be there offline.`;
    this.host.notify({ id: "cache", message });
  }
}
