import type { EventEmitter } from "node:events";
import type { Socket } from "node:net";
import type * as Pg from "pg";

/** What pg's connection and client have beyond their declared types. */
interface Wire extends EventEmitter {
  stream: Socket;
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processId: number, secretKey: number): void;
}
type CancellableClient = Pg.Client & { processID: number; secretKey: number; sslNegotiation?: string };

const TIMEOUT_MS = 5000;

/**
 * Sends the protocol's cancel request for whatever `client` is running. Unlike `pg_cancel_backend` it needs no
 * session, so it gets through when a pooler or the server has none left.
 */
export function requestCancel(pg: Pick<typeof Pg, "Connection">, client: Pg.PoolClient): void {
  const { host, port, ssl, sslNegotiation, processID, secretKey } = client as unknown as CancellableClient;
  const wire = new pg.Connection({ ssl, sslNegotiation } as Pg.ConnectionConfig) as unknown as Wire;
  const socket = wire.stream;
  // The server closes the connection. pgbouncer drops the request if the client closes it first.
  socket.setTimeout(TIMEOUT_MS, () => socket.destroy());
  wire.on("error", () => socket.destroy());
  if (ssl && sslNegotiation !== "direct") wire.once("connect", () => wire.requestSsl());
  wire.once(ssl ? "sslconnect" : "connect", () => wire.cancel(processID, secretKey));
  if (host.startsWith("/")) wire.connect(`${host}/.s.PGSQL.${port}`);
  else wire.connect(port, host);
}
