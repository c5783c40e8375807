import { esbuildPlugin } from "@web/dev-server-esbuild";
import { chromeLauncher } from "@web/test-runner-chrome";
import { chromeOptions } from "./scripts/browser.js";

/** Two of the runner's own clicks do not make a double click. */
const doubleClickPlugin = {
  name: "double-click",
  async executeCommand({ command, payload, session }) {
    if (command !== "double-click") return undefined;
    await session.browser.getPage(session.id).mouse.click(...payload, { count: 2 });
    return true;
  },
};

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
  browsers: [
    chromeLauncher({
      launchOptions: { ...(await chromeOptions()), defaultViewport: { width: 1280, height: 900 } },
    }),
  ],
  // The tests use the built script, as a page does.
  testRunnerHtml: (framework) => `<!doctype html>
    <html lang="en-US">
      <body>
        <script src="/dist/measures.js"></script>
        <script type="module" src="${framework}"></script>
      </body>
    </html>`,
};
