import { join } from "node:path";
import { fileServer, listenOnLoopback } from "../open/file-server.js";
import { namedFiles } from "../open/named-files.js";
import { packageRoot } from "../package-root.js";
import type { Command } from "./command.js";
import { askedToStop } from "./listening.js";

/** A browser keeps saved views by origin, so the port stays the same where it can. */
const USUAL_PORT = 8040;

export const openCommand: Command = {
  summary: "Explore local files or folders in the browser. Only this machine can reach them.",
  operand: "FILE…",
  options: { port: ["NUMBER", `Default: PORT, else ${USUAL_PORT} or any free one`] },
  async run(given) {
    const port = given.number("port", "PORT");
    const files = namedFiles(given.operands);
    const server = fileServer(files, join(packageRoot(), "dist"));
    const url = await listenOnLoopback(server, port ?? USUAL_PORT, port === undefined);
    const stopped = askedToStop();
    const { paths, strayLinks } = files;
    for (const link of strayLinks) console.error(`${link} is left out, since it leads out of its folder.`);
    const count = paths.size === 1 ? "1 file" : `${paths.size.toLocaleString("en-US")} files`;
    console.log(`The explorer is at ${url}\nIt serves ${count}. Press Ctrl+C to stop.`);
    await stopped;
    server.close();
    server.closeAllConnections();
  },
};
