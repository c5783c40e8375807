import { expect } from "chai";
import { find, mount } from "../support/mount.js";
import { clickOn, topPopup } from "../support/panels.js";

const themed = (style) =>
  mount(`<div style="${style}">
    <measures-provider endpoint="/api" keys="weight"><measure-key-selector></measure-key-selector></measures-provider>
  </div>`);

const frameOf = (provider) => getComputedStyle(find(provider, "[part=frame]"));

describe("the theme", () => {
  it("follows the color-scheme that it inherits", async () => {
    expect(frameOf(await themed("")).backgroundColor).to.equal("rgb(255, 255, 255)");
    expect(frameOf(await themed("color-scheme: dark")).backgroundColor).to.equal("rgb(20, 24, 31)");
  });

  it("takes the page's properties, in popups too, but not its text styles", async () => {
    const provider = await themed(
      "--measures-text: rgb(1, 2, 3); --measures-font-size: 15px; --measures-radius: 2px; text-transform: uppercase",
    );
    await clickOn(provider, "button", "Options for Weight");
    for (const { color, fontSize, borderRadius, textTransform } of [
      frameOf(provider),
      getComputedStyle(topPopup()),
    ])
      expect([color, fontSize, borderRadius, textTransform]).to.eql(["rgb(1, 2, 3)", "15px", "2px", "none"]);
  });
});
