import { expect } from "chai";
import { mount } from "../support/mount.js";

const PROVIDER = `<measures-provider endpoint="/api" time-zone="UTC" no-cache><div></div></measures-provider>`;
const failureOf = (promise) =>
  promise.then(
    () => null,
    (error) => error,
  );

describe("executions on the provider", () => {
  it("runs the fluent form, reads windows and wraps them in a facade", async () => {
    const {
      newAttribute,
      newMeasure,
      newMeasureSort,
      newTwoDimensional,
      MeasureGroupIdentifier,
      DataViewFacade,
    } = Measures;
    const provider = await mount(PROVIDER);
    const [order, rpm] = [
      newAttribute("drone.work_order"),
      newMeasure("max-rpm", (m) => m.aggregation("max")),
    ];
    const result = await provider
      .execution()
      .forItems([order, rpm], [undefined])
      .withSorting(newMeasureSort(rpm, "desc"))
      .withDimensions(...newTwoDimensional([order], [MeasureGroupIdentifier]))
      .execute();
    expect(result.dimensions[0].headers[0].attributeHeader.name).to.equal("Drone · Work order");
    const { data, totalCount } = await result.readWindow([1, 0], [1, 10]);
    expect([data, totalCount]).to.deep.equal([[[10200]], [3, 1]]);
    const series = DataViewFacade.for(await result.readAll())
      .data()
      .series()
      .firstForMeasure(rpm);
    expect(
      series.dataPoints().map((point) => [...point.sliceDesc.sliceTitles(), point.formattedValue()]),
    ).to.deep.equal([
      ["WO-2", "11,500.00"],
      ["WO-1", "10,200.00"],
      [null, "7,000.00"],
    ]);
  });

  it("applies the provider's filters to rows and executions alike, unless asked not to", async () => {
    const provider = await mount(PROVIDER);
    const { execute, attributeElements, readUnits } = Measures.useMeasures(provider.firstElementChild);
    provider.filters = [Measures.newPositiveAttributeFilter("spin-test.result", ["FAIL"])];
    const sum = async (options) =>
      (await (await execute({ measures: ["max-rpm"] }, options)).readAll()).data[0][0];
    expect([await sum(), await sum({ unfiltered: true })]).to.deep.equal([27000, 47000]);
    expect((await readUnits(0, 10)).total).to.equal(1);
    expect((await attributeElements("spin-test.result")).items.map(({ title }) => title)).to.deep.equal([
      "FAIL",
      "PASS",
    ]);
  });

  it("rejects a wrong definition, a wrong shared filter and a cancelled read with their codes", async () => {
    const provider = await mount(PROVIDER);
    expect(await failureOf(provider.execute({ measures: ["wieght"] }))).to.include({
      code: "NOT_FOUND",
      part: "wieght",
    });
    const controller = new AbortController();
    const result = await provider.execute({ measures: ["weight"] }, { signal: controller.signal });
    const reading = failureOf(result.readAll());
    controller.abort();
    expect((await reading).code).to.equal("CANCELLED");
    provider.filters = [Measures.newPositiveAttributeFilter("spin-test.staton", ["ST-1"])];
    expect((await failureOf(provider.execute({ measures: ["weight"] }))).message).to.match(
      /^filters: .*"spin-test.station"/,
    );
  });
});
