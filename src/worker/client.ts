import { cancelled, MeasuresError } from "../model/errors.js";
import type { Resource } from "../model/tables.js";
import { connect, type Connection } from "./connect.js";
import { Watchdog } from "./watchdog.js";
import type { RequestParams, RequestName, RequestResult, WorkerMessage } from "./messages.js";

export interface RequestOptions {
  signal?: AbortSignal;
  onProgress?: (progress: number) => void;
  transfer?: Transferable[];
}

/** The request needs these tables first. */
export class NeedsResources extends Error {
  constructor(readonly resources: Resource[]) {
    super("The request needs data that is not loaded.");
  }
}

type EngineReply = Exclude<WorkerMessage, { type: "ready" | "started" }>;

/** The page's end of the messages in `messages.ts`: it sends requests to the engine and awaits the replies. */
export class EngineClient {
  private readonly connection: Promise<Connection>;
  private readonly waiting = new Map<number, (reply: EngineReply) => void>();
  private watchdog: Watchdog | undefined;
  private lastId = 0;
  private closed = false;

  constructor(workerUrl: string | undefined, onDeath: () => void) {
    this.connection = connect(workerUrl, onDeath).then((connection) => {
      if (connection.isWorker) this.watchdog = new Watchdog(onDeath);
      connection.port.onmessage = ({ data }) => {
        this.watchdog?.heard(data);
        if (data.type !== "ready" && data.type !== "started") this.waiting.get(data.id)?.(data);
      };
      return connection;
    });
  }

  async isWorker(): Promise<boolean> {
    return (await this.connection).isWorker;
  }

  async request<Name extends RequestName>(
    name: Name,
    params: RequestParams<Name>,
    { signal, onProgress, transfer = [] }: RequestOptions = {},
  ): Promise<RequestResult<Name>> {
    const { port } = await this.connection;
    if (this.closed || signal?.aborted) throw cancelled();
    this.lastId++;
    const id = this.lastId;
    const cancel = (): void => {
      port.postMessage({ type: "cancel", id }, []);
      this.fail(id);
    };
    signal?.addEventListener("abort", cancel);
    try {
      return await new Promise((resolve, reject) => {
        this.waiting.set(id, (reply) => {
          if (reply.type === "progress") onProgress?.(reply.progress);
          else if (reply.type === "result") resolve(reply.result as RequestResult<Name>);
          else if (reply.type === "missing") reject(new NeedsResources(reply.resources));
          else reject(new MeasuresError(reply.code, reply.message, reply.part));
        });
        port.postMessage({ type: "request", id, name, params }, transfer);
        this.watchdog?.expect(true);
      });
    } finally {
      this.waiting.delete(id);
      this.watchdog?.expect(this.waiting.size > 0);
      signal?.removeEventListener("abort", cancel);
    }
  }

  /** Frees the engine. Requests under way are cancelled. */
  close(): void {
    this.closed = true;
    for (const id of this.waiting.keys()) this.fail(id);
    void this.connection.then(
      (connection) => connection.close(),
      () => {},
    );
  }

  private fail(id: number): void {
    const { code, message } = cancelled();
    this.waiting.get(id)?.({ type: "error", id, code, message });
  }
}
