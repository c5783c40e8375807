import { expect } from "chai";
import { smallFactory } from "../support/fixture.js";
import { click, find, mount, press, recordEvents, textOf } from "../support/mount.js";

const dates = (from, to) => ({
  absoluteDateFilter: { dataSet: { identifier: "spin-test.timestamp" }, from, to },
});
const station = (name) => ({
  positiveAttributeFilter: { displayForm: { identifier: "spin-test.station" }, in: [name] },
});

async function kpiWith(attributes, content = "", fixture = smallFactory()) {
  const markup = `<measures-provider endpoint="/api" time-zone="UTC" locale="en-US" no-cache>
    <measures-kpi ${attributes}>${content}</measures-kpi></measures-provider>`;
  const provider = await mount(markup, fixture);
  const kpi = provider.querySelector("measures-kpi");
  const part = (name) => kpi.shadowRoot.querySelector(`[part=${name}]`);
  return { provider, kpi, part, text: (name) => part(name) && textOf(part(name)) };
}

describe("measures-kpi", () => {
  it("shows a measure with its name and unit, and follows the provider's filters and conditions", async () => {
    const { provider, kpi, text } = await kpiWith(`measure="max-rpm:avg"`);
    expect(textOf(kpi)).to.equal("Max RPM (Average) 9,400.00 rpm All attempts · All dates");
    provider.setFilters([station("ST-2")]);
    await provider.settled();
    expect(kpi.value).to.equal((9800 + 11500) / 2);
    provider.setFilterBy([{ key: "drone.work_order", operator: "EQUALS", value: "WO-1" }]);
    await provider.settled();
    expect(text("value")).to.equal("9,800.00");
  });

  it("takes a format with colours, separators and a heading", async () => {
    const separators = `separators='{"thousand": " ", "decimal": ","}'`;
    const { text, part } = await kpiWith(
      `measure="max-rpm:max" heading="Peak" format="[>11000][red]#,##0.0;0" ${separators}`,
    );
    expect([text("heading"), text("value")]).to.deep.equal(["Peak", "11 500,0"]);
    expect(getComputedStyle(part("value")).color).to.equal("rgb(255, 0, 0)");
  });

  it("compares with the period before the provider's dates, once there are some", async () => {
    const { provider, kpi, text, part } = await kpiWith(
      `measure="max-rpm:avg" compare="previous-period" better="higher"`,
    );
    expect(text("comparison")).to.equal("Choose a date range to compare");
    provider.setFilters([dates("2025-01-06", "2025-01-12")]);
    await provider.settled();
    expect([kpi.value, kpi.secondaryValue]).to.deep.equal([9250, 9500]);
    expect(text("comparison")).to.equal("−2.6% Previous period: 9,500.00");
    expect(part("change").classList.contains("fail")).to.equal(true);
  });

  it("gives the change of a rate in points, and knows that fewer retests are good", async () => {
    const filters = `filters='${JSON.stringify([dates("2025-01-06", "2025-01-12")])}'`;
    const { text, part } = await kpiWith(
      `measure="spin-test.retest_rate" compare="previous-period" ${filters}`,
    );
    expect([text("value"), text("change")]).to.deep.equal(["0.0%", "−50.0 pp"]);
    expect(part("change").classList.contains("pass")).to.equal(true);
  });

  it("counts a period back from today, and compares it with a year earlier", async () => {
    const fixture = smallFactory();
    [3, 10, 40, 365 + 10, 365 + 60].forEach((days, index) => {
      fixture.entries["spin-test"][index].timestamp = new Date(Date.now() - days * 86_400_000).toISOString();
    });
    const { kpi, text } = await kpiWith(
      `measure="max-rpm:sum" period="30 days" compare="previous-year"`,
      "",
      fixture,
    );
    expect([kpi.value, kpi.secondaryValue]).to.deep.equal([8500 + 9800, 11500]);
    expect(text("heading")).to.equal("Max RPM (Sum) · 29 days ago – today");
  });

  it("drills either figure by pointer and by key", async () => {
    const { provider, kpi, part } = await kpiWith(`measure="max-rpm:max" secondary-measure="max-rpm:min"`);
    expect(find(kpi, "button")).to.equal(undefined);
    kpi.drillableItems = [{ identifier: "max-rpm" }];
    await provider.settled();
    const drills = recordEvents(provider, "measures-drill");
    await click(part("value"));
    await press("Tab", "Enter");
    const seen = drills.map(({ drillContext: { type, element, value, intersection } }) => [
      ...[type, element, value],
      intersection[0].header.measureHeaderItem.name,
    ]);
    expect(seen).to.deep.equal([
      ["headline", "primaryValue", 11500, "Max RPM (Max)"],
      ["headline", "secondaryValue", 7000, "Max RPM (Min)"],
    ]);
  });

  it("fills the empty slot when there is no figure, and never shows it as zero", async () => {
    const filters = `filters='${JSON.stringify([station("ST-9")])}'`;
    const { kpi, part } = await kpiWith(
      `measure="max-rpm:sum" ${filters}`,
      `<b slot="empty">Nothing yet</b>`,
    );
    expect([kpi.value, part("value"), kpi.querySelector("b").checkVisibility()]).to.deep.equal([
      null,
      null,
      true,
    ]);
  });

  for (const [attributes, message] of [
    [`measure="max-rmp:avg"`, `measure: There is no field or metric "max-rmp". Did you mean "max-rpm"?`],
    [`measure="max-rpm:mean"`, `"mean" is not a valid aggregation.`],
    [`measure="max-rpm" period="2 mnths"`, `Did you mean "month"?`],
    [`measure="max-rpm" compare="last-period"`, `is not a valid compare. Did you mean "previous-period"?`],
    [`measure="max-rpm" period="week" date-field="weight"`, `date-field: "weight" is not a time field.`],
  ]) {
    it(`says what is wrong with ${attributes}`, async () => {
      const { kpi } = await kpiWith(attributes);
      expect(textOf(find(kpi, "[role=alert]"))).to.contain(message);
    });
  }
});
