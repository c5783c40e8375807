import { esbuildPlugin } from "@web/dev-server-esbuild";
import { chromeLauncher } from "@web/test-runner-chrome";
import { firefoxOptions, testChromeOptions } from "./scripts/browser.js";

/** Two of the runner's own clicks do not make a double click. */
const doubleClickPlugin = {
  name: "double-click",
  async executeCommand({ command, payload, session }) {
    if (command !== "double-click") return undefined;
    await session.browser.getPage(session.id).mouse.click(...payload, { count: 2 });
    return true;
  },
};

/** In Firefox a page has the focus only once brought to the front, and loses it for good to a Tab past its end. */
function firefoxLauncher() {
  const launcher = chromeLauncher({
    launchOptions: firefoxOptions(),
    async createPage({ context }) {
      const page = await context.newPage();
      await page.bringToFront();
      return page;
    },
  });
  const stopSession = launcher.stopSession.bind(launcher);
  return Object.assign(launcher, {
    name: "Firefox",
    // So each file gets a new page, where the launcher would use the last one again.
    async stopSession(id) {
      const result = await stopSession(id);
      await launcher.inactivePages.pop().puppeteerPage.close();
      return result;
    },
  });
}

// The launcher is Puppeteer, which drives Firefox too. It opens every page at 800 x 600; a test that needs more calls `setViewport`.
const browser = process.argv.includes("--firefox")
  ? firefoxLauncher()
  : chromeLauncher({ launchOptions: await testChromeOptions() });

export default {
  files: "test/elements/**/*.test.ts",
  hostname: "127.0.0.1",
  nodeResolve: true,
  // Real pointer and key input goes to the one page that has focus.
  concurrency: 1,
  browserStartTimeout: 120_000,
  testsStartTimeout: 120_000,
  testsFinishTimeout: 600_000,
  testFramework: { config: { timeout: 30_000 } },
  plugins: [esbuildPlugin({ ts: true, tsconfig: "tsconfig.json" }), doubleClickPlugin],
  browsers: [browser],
  // The tests use the built script, as a page does.
  testRunnerHtml: (framework) => `<!doctype html>
    <html lang="en-US">
      <body>
        <script src="/dist/measures.js"></script>
        <script type="module" src="${framework}"></script>
      </body>
    </html>`,
};
