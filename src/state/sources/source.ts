import type { Catalog } from "../../model/catalog.js";
import type { MeasuresError, Notice } from "../../model/errors.js";
import type { Settings } from "../../model/settings.js";
import type { Resource } from "../../model/tables.js";
import type { EngineClient } from "../../worker/client.js";
import type { RequestName } from "../../worker/messages.js";
import type { SharedState } from "../shared-state.js";

/** What a source may use and report. Once `signal` aborts, reports are ignored and the engine is gone. */
export interface SourceHost {
  readonly state: Pick<SharedState, "current" | "scope" | "update">;
  readonly engine: EngineClient;
  readonly settings: Settings;
  readonly signal: AbortSignal;
  /** Rows of a resource read so far. */
  progress(resource: Resource, rows: number): void;
  /** Tables that were loaded have new contents; and the catalog too, if one is given. */
  changed(catalog?: Catalog): void;
  /** A loaded resource was taken out of the engine. Without a resource, the whole source is no longer allowed. */
  revoked(error: MeasuresError, resource?: Resource): void;
  /** Adds or replaces a notice; an empty message removes it. */
  notify(notice: Notice): void;
  /** Reports on a refresh that the source began itself, for data that it has shown unconfirmed. */
  refreshing(work: Promise<void>): void;
  /** Makes `settled()` wait for background work. */
  track(work: Promise<unknown>): void;
}

/** Puts a catalog and its tables into the engine. */
export interface Source {
  open(): Promise<Catalog>;
  /** Called once per resource, and again only after a failure. */
  load(resource: Resource): Promise<void>;
  /** If it rejects, the data stays on screen with its age, unless the error's code is UNAUTHORIZED. */
  refresh(): Promise<void>;
  /** When the oldest data was last known to be current. The default is the last refresh that succeeded. */
  confirmedAt?(): number;
  clearCache(): Promise<void>;
  /** For a source that answers some queries itself, and prepares the engine for the others. */
  answer?(
    name: RequestName,
    params: unknown,
    signal: AbortSignal | undefined,
    askEngine: () => Promise<unknown>,
  ): Promise<unknown>;
  /** While this is true, nothing is loaded before a query needs it. */
  readonly isIdle?: boolean;
}

/** How to open a source. The store starts afresh whenever an item of `identity` changes. */
export interface SourceSpec {
  identity: unknown[];
  /** Its files or addresses, for a report to state. They hold nothing secret. */
  names?: string[];
  /** When only an item of this changes, the open source is refreshed, and its old data is shown until that is done. */
  contents?: unknown[];
  create(host: SourceHost): Source;
}
