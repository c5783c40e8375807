// The popups in which a user changes the view.
import assert from "node:assert/strict";
import { after, before, it } from "node:test";
import { axeFindings } from "../support/axe.js";
import { launchBrowser, settle } from "../support/browser.js";
import { openOnDemo, startDemo } from "../support/demo.js";
import { click, explorerPage } from "../support/explorer.js";

const any = [
  { key: "max-rpm", operator: "FAILED" },
  { key: "vibration", operator: "GREATER_THAN", value: 1 },
];

/** Each opens a popup, by the role and name of what is clicked. */
const WAYS = [
  [["button", /^Max RPM.* or Vibration/]],
  [["button", "Trial limits…"]],
  [["button", /^Default view/]],
  [["button", "Save view"]],
  [["button", "Copy link"]],
  [
    ["tab", "Pivot"],
    ["treeitem", /^Spin test/],
    ["treeitem", /^Station/],
    ["menuitem", "Add to Rows"],
    ["button", "Display"],
  ],
];

let demo, browser;
before(async () => ([demo, browser] = await Promise.all([startDemo(100), launchBrowser()])));
after(() => Promise.all([browser.close(), demo.close()]));

it("the editors of OR, limits, views, links and a pivot's display pass axe in light and dark", async (context) => {
  const html = explorerPage(`endpoint="/api" view-in-url filter-by='${JSON.stringify([{ any }])}'`);
  const scheme = "<style>:root { color-scheme: light dark }</style>";
  const { page, faults } = await openOnDemo(browser, demo, html + scheme, { doctype: "" });
  context.after(() => page.close());
  await settle(page);
  const popup = page.locator("[role=dialog]:visible, [role=menu]:visible, dialog:visible").first();
  for (const way of WAYS) {
    for (const [role, name] of way) await click(page, role, name);
    await popup.waitFor();
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      await settle(page);
      assert.deepEqual(await axeFindings(page), [], `${way.at(-1)[1]}, ${colorScheme}`);
    }
    await page.keyboard.press("Escape");
  }
  assert.deepEqual(faults, []);
});
