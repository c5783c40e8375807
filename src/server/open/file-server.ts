// Serves the explorer and the files that it was started on. A URL is only ever looked up in a fixed table.
import { once } from "node:events";
import { constants, existsSync, readdirSync } from "node:fs";
import { open } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { badRequest } from "../../model/errors.js";
import type { NamedFiles } from "./named-files.js";
import { CONTENT_POLICY, explorerPage, STYLE_SHEET } from "./page.js";

/** A null `path` is that of a file which could not be reached. */
type Route = { type: string } & ({ text: string } | { path: string | null });

const LOOPBACK = "127.0.0.1";

const HEADERS = {
  "content-security-policy": CONTENT_POLICY,
  "cross-origin-resource-policy": "same-origin",
  "cross-origin-opener-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-store",
};

/** A file that has since become a link is not followed, and one that has become a pipe is not waited for. */
const READING = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

/** By decoded path. */
function routesOf({ title, paths, isList }: NamedFiles, scripts: string): Map<string, Route> {
  if (!existsSync(join(scripts, "measures.js")))
    throw badRequest(`There is no measures.js in ${scripts}. In a checkout, run npm run build.`);
  const routes = new Map<string, Route>();
  for (const name of readdirSync(scripts).filter((name) => /^measures.*\.js$/.test(name)))
    routes.set(`/${name}`, { type: "text/javascript; charset=utf-8", path: join(scripts, name) });
  const urls = [...paths].map(([name, path]) => {
    // In a single `src`, {page} and {offset} would ask for pages.
    const route = `/files/${isList ? name : name.replaceAll("{", "(").replaceAll("}", ")")}`;
    routes.set(route, { type: "application/octet-stream", path });
    return route.split("/").map(encodeURIComponent).join("/");
  });
  routes.set("/", { type: "text/html; charset=utf-8", text: explorerPage(title, isList ? urls : urls[0]) });
  routes.set("/page.css", { type: "text/css", text: STYLE_SHEET });
  return routes;
}

/** The host is checked because another site can point its own name at loopback, and would then be of one origin. */
function isFromOwnOrigin({ headers, socket }: IncomingMessage): boolean {
  const { host, origin, "sec-fetch-site": site = "none" } = headers;
  const ownHosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  return (
    ownHosts.includes(host ?? "") &&
    (origin === undefined || origin === `http://${host}`) &&
    (site === "none" || site === "same-origin")
  );
}

function decodedPath(url = ""): string {
  try {
    return decodeURIComponent(url.split("?")[0]);
  } catch {
    return "";
  }
}

function refuse(response: ServerResponse, status: number, message: string): void {
  response
    .writeHead(status, { ...HEADERS, "content-type": "application/json" })
    .end(JSON.stringify({ message }));
}

/** Sends the file as it is now, so that a reload shows what a log has gained. */
async function sendFile(response: ServerResponse, path: string | null, type: string): Promise<void> {
  const file = path === null ? undefined : await open(path, READING).catch(() => undefined);
  try {
    const stats = await file?.stat();
    if (!stats?.isFile()) return refuse(response, 404, "The file is gone, or may not be read.");
    response.writeHead(200, { ...HEADERS, "content-type": type, "content-length": stats.size });
    if (stats.size === 0 || response.req.method === "HEAD") response.end();
    else await pipeline(file!.createReadStream({ end: stats.size - 1 }), response);
  } finally {
    await file?.close();
  }
}

/** `scripts` is the folder that holds measures.js. */
export function fileServer(files: NamedFiles, scripts: string): Server {
  const routes = routesOf(files, scripts);
  return createServer((request, response) => {
    if (!isFromOwnOrigin(request))
      return refuse(
        response,
        403,
        "Only this server's own page may ask. Paste the URL that it printed into the address bar.",
      );
    if (request.method !== "GET" && request.method !== "HEAD")
      return refuse(response.setHeader("allow", "GET, HEAD"), 405, "Files can only be read.");
    const route = routes.get(decodedPath(request.url));
    if (!route) return refuse(response, 404, "Only the files that were named are served.");
    if ("text" in route) response.writeHead(200, { ...HEADERS, "content-type": route.type }).end(route.text);
    else sendFile(response, route.path, route.type).catch(() => response.destroy());
  });
}

/** Gives the server's URL. With `orAnother`, a port that is taken gives way to any free one. */
export async function listenOnLoopback(server: Server, port: number, orAnother: boolean): Promise<string> {
  if (!Number.isInteger(port) || port > 65_535)
    throw badRequest(`A port is a whole number up to 65535, not ${port}.`);
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
    if (orAnother) return listenOnLoopback(server, 0, false);
    const reason = code === "EACCES" ? "may not be used" : "is in use";
    throw badRequest(`Port ${port} ${reason}. Choose another with --port, or any free one with --port 0.`);
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
