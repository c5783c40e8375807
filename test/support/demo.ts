import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { PINNED_DAY } from "../../src/server/demo/index.js";

/** Runs the built `measures demo` with a small factory, on a free port. */
export async function startDemo(drones = 400, command = "dist/server/cli.js") {
  const data = mkdtempSync(join(tmpdir(), "measures-demo-"));
  const words = [
    command,
    "demo",
    "--port",
    "0",
    "--drones",
    String(drones),
    "--data",
    data,
    "--today",
    PINNED_DAY,
  ];
  const child = spawn(process.execPath, words, { stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(child, "exit").then(() => rmSync(data, { recursive: true, force: true }));
  for await (const line of createInterface(child.stdout)) {
    const [url] = /http:\/\/[\d.:]+/.exec(line) ?? [];
    if (url) return { url, close: () => (child.kill(), exited) };
  }
  throw new Error("The demo did not start.");
}

/** Opens some HTML as a page of the demo's origin. `faults` gathers what goes wrong on it from then on. */
export async function openOnDemo(
  browser,
  demo,
  html,
  { doctype = "<!doctype html>", headers = {}, prepare = undefined, ...options } = {},
) {
  const page = await browser.newPage({ locale: "en-US", ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  await page.exposeFunction("reportFault", (message) => faults.push(message));
  await page.addInitScript(
    `addEventListener("measures-error", (event) => reportFault(event.detail.message))`,
  );
  await page.route(`${demo.url}/example`, (route) =>
    route.fulfill({ contentType: "text/html; charset=utf-8", headers, body: doctype + html }),
  );
  await prepare?.(page);
  await page.goto(`${demo.url}/example`);
  return { page, faults };
}
