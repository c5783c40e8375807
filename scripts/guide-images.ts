// Takes the pictures of the README and the guide, from the built demo at its pinned date:
// `node --import tsx scripts/guide-images.ts`.
import { DEFAULT_DRONES } from "../src/server/demo/index.js";
import { launchBrowser, settle } from "../test/support/browser.js";
import { startDemo } from "../test/support/demo.js";

const [demo, browser] = await Promise.all([startDemo(DEFAULT_DRONES), launchBrowser()]);
try {
  const page = await browser.newPage({ viewport: { width: 1240, height: 920 } });
  const open = (name: string) => page.goto(`${demo.url}/${name}`);

  /** The area that holds all of `selectors`. */
  async function picture(name: string, selectors: string[]): Promise<void> {
    await settle(page);
    await page.mouse.move(0, 0);
    const boxes = await Promise.all(
      selectors.map(async (selector) => (await page.locator(selector).first().boundingBox())!),
    );
    const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
    const right = Math.max(...boxes.map((box) => box.x + box.width));
    const bottom = Math.max(...boxes.map((box) => box.y + box.height));
    const clip = { x, y, width: right - x, height: bottom - y };
    await page.screenshot({
      path: `docs/images/${name}.png`,
      clip,
      fullPage: true,
      animations: "disabled",
    });
  }

  await page.setViewportSize({ width: 1440, height: 900 });
  await open("index.html");
  await picture("explorer", ["measures-provider"]);

  await page.setViewportSize({ width: 1240, height: 920 });
  await open("quality.html");
  await picture("cause-overview", ["#yield", "measures-drivers"]);

  const plot = (await page.locator("#yield canvas").boundingBox())!;
  const middle = plot.y + plot.height / 2;
  await page.mouse.move(plot.x + plot.width * 0.43, middle);
  await page.mouse.down();
  await page.mouse.move(plot.x + plot.width * 0.515, middle, { steps: 4 });
  await page.mouse.up();
  await picture("cause-weeks", ["main .toolbar", "#yield"]);

  await page.getByRole("button", { name: /^Bearing lot LOT-021/ }).click();
  await picture("cause-lot", ["[type=histogram]", "[type=pareto]"]);

  await page.getByRole("button", { name: "Where used", exact: true }).first().click();
  await picture("cause-where-used", ["dialog"]);
} finally {
  await Promise.all([browser.close(), demo.close()]);
}
