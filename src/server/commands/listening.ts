import { serve, type ServeOptions } from "../http/serve.js";
import type { Arguments, Option } from "./command.js";

export const LISTEN_OPTIONS: Record<string, Option> = {
  port: ["NUMBER", "Default: PORT, else 8000"],
  host: ["ADDRESS", "Default: 127.0.0.1"],
  "allow-anonymous": ["", "Listen beyond loopback without a token"],
};

export function askedToStop(): Promise<unknown> {
  return new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
}

/** Serves until the process is asked to stop. */
export async function serveUntilStopped(
  given: Arguments,
  options: ServeOptions,
  announce: (url: string) => void,
): Promise<void> {
  const server = await serve({
    ...options,
    port: given.number("port", "PORT"),
    host: given.text("host"),
    allowAnonymous: given.has("allow-anonymous"),
  });
  const stopped = askedToStop();
  announce(server.url);
  await stopped;
  await server.close();
}
