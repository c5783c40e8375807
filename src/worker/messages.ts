import type { ErrorCode } from "../model/errors.js";
import type { Resource } from "../model/tables.js";
import type { handlers } from "./handlers.js";

type Handlers = typeof handlers;
export type RequestName = keyof Handlers;
export type RequestParams<Name extends RequestName> = Parameters<Handlers[Name]>[1];
export type RequestResult<Name extends RequestName> = Awaited<ReturnType<Handlers[Name]>>;

export type PageMessage =
  | { type: "request"; id: number; name: RequestName; params: unknown }
  | { type: "cancel"; id: number }
  | { type: "close" };

export type WorkerMessage =
  | { type: "ready" }
  | { type: "started"; id: number }
  | { type: "progress"; id: number; progress: number }
  | { type: "result"; id: number; result: unknown }
  | { type: "missing"; id: number; resources: Resource[] }
  | { type: "error"; id: number; code: ErrorCode; message: string; part?: string };

/** What either end uses of a worker, of a worker's global scope or of a message port. */
export interface Port<Incoming, Outgoing> {
  onmessage: ((event: MessageEvent<Incoming>) => void) | null;
  postMessage(message: Outgoing, transfer: Transferable[]): void;
}
