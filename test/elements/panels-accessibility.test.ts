import "axe-core/axe.js";
import { expect } from "chai";
import { find, findAll, mount, press } from "../support/mount.js";
import { choose, clickOn, popups } from "../support/panels.js";

const markup = (scheme) => `<div style="color-scheme: ${scheme}; background: Canvas; width: 360px">
  <measures-provider endpoint="/api" no-cache keys="max-rpm, spin-test.timestamp"
    filter-by='[{"key": "max-rpm", "operator": "BETWEEN", "value": [1, 20000], "match": "all"}]'>
    <measures-filter></measures-filter>
    <measures-filter field="spin-test.station"></measures-filter>
    <measures-filter field="spin-test.timestamp"></measures-filter>
    <measure-key-selector style="height: 280px"></measure-key-selector>
    <measures-unit identifier="M-5" style="height: 320px"></measures-unit>
  </measures-provider>
</div>`;

/** The button to press, then what to choose in the popups that follow. */
const WAYS = [
  ["Max RPM 1 – 20,000", "Condition"],
  ["Add filter", "Another measure"],
  ["Spin test · Station"],
  ["Spin test · Time All time"],
  ["Options for Max RPM", "Aggregation"],
  ["Options for Max RPM", "Label and format"],
  ["Options for Spin test", "Time operator", "A date"],
];

async function violations(provider) {
  await provider.settled();
  const { violations } = await window.axe.run(provider);
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
}

for (const scheme of ["light", "dark"]) {
  describe(`the selector, filter and unit in a ${scheme} panel of 360 px`, function () {
    this.timeout(120_000);

    it("pass axe, with each of their popups open", async () => {
      const provider = await mount(markup(scheme));
      expect(await violations(provider)).to.eql([]);
      for (const [opener, ...choices] of WAYS) {
        await clickOn(provider, "button", opener);
        await choose(...choices);
        expect(await violations(provider), opener).to.eql([]);
        while (popups().length) await press("Escape");
      }
    });

    it("keep every control within the panel", async () => {
      const provider = await mount(markup(scheme));
      const { right } = provider.getBoundingClientRect();
      const controls = findAll(provider, "button, input, td, [role=treeitem]");
      expect(find(provider, "td", "7,000")).to.exist;
      expect(controls.filter((control) => control.getBoundingClientRect().right > right)).to.eql([]);
    });
  });
}
