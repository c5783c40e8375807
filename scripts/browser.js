import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const CHROME_NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

export function findOnPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

const installedChrome = () => findOnPath(CHROME_NAMES) ?? [MAC_CHROME].find(existsSync);

/** The headless shell that npm installs, which runs on x64 Linux only. Its first use unpacks it. */
async function packagedChrome() {
  // The package unpacks its system libraries and fonts only where it believes the host lacks them.
  if (!installedChrome()) process.env.AWS_EXECUTION_ENV ??= "AWS_Lambda_nodejs20.x";
  const { default: chromium } = await import("@sparticuz/chromium");
  return chromium.executablePath();
}

/** Launch options for the Chrome at `path`, or without one for the packaged shell. */
async function launchOptions(path) {
  const needsNoSandbox = process.getuid?.() === 0 || !path;
  return {
    executablePath: path ?? (await packagedChrome()),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      ...(needsNoSandbox ? ["--no-sandbox"] : []),
    ],
  };
}

/** For benchmarks, which time what users have: `CHROME_PATH`, else an installed Chrome, else the packaged shell. */
export const chromeOptions = () => launchOptions(process.env.CHROME_PATH ?? installedChrome());

/** For tests: `CHROME_PATH`, else the packaged shell where it runs, since it opens pages for far less work. */
export function testChromeOptions() {
  const canRunShell = process.platform === "linux" && process.arch === "x64";
  return canRunShell ? launchOptions(process.env.CHROME_PATH) : chromeOptions();
}

/** Puppeteer's launch options for `FIREFOX_PATH`, else an installed Firefox. */
export function firefoxOptions() {
  const executablePath = process.env.FIREFOX_PATH ?? findOnPath(["firefox-esr", "firefox"]);
  if (!executablePath) throw new Error("Firefox was not found. Install firefox-esr, or set FIREFOX_PATH.");
  // The menu bar would otherwise take the focus when Alt is released, and the downloads panel when a file is saved.
  const extraPrefsFirefox = {
    "focusmanager.testmode": true,
    "ui.key.menuAccessKeyFocuses": false,
    "browser.download.alwaysOpenPanel": false,
  };
  return { browser: "firefox", executablePath, extraPrefsFirefox };
}
