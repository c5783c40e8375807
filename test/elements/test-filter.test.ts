import { expect } from "chai";
import { mount } from "../support/mount.js";

// D-1's motors read 9,800 (after a failed 8,500) and 10,200. D-2's read 11,500 and nothing. D-10 has none.
const CASES = [
  [{ key: "max-rpm", operator: "GREATER_THAN", value: "10200" }, "D-2"],
  [{ key: "max-rpm", operator: "GREATER_THAN", value: 9000, match: "all" }, "D-1"],
  [{ key: "max-rpm", operator: "IS_BLANK" }, "D-10 D-2"],
  [{ key: "max-rpm", operator: "PASSED_ON_RETEST" }, "D-1"],
  [{ key: "max-rpm:FIRST", operator: "BETWEEN", value: [8000, 9000] }, "D-1"],
  [{ key: "drone.status", operator: "CONTAINS", value: "wi" }, "D-10"],
  [{ key: "drone.identifier", operator: "GREATER_THAN", value: "D-2" }, "D-10"],
  [{ key: "assembly.timestamp", operator: "LESS_THAN", value: "2030-01-01" }, "D-1 D-2"],
  [{ key: "assembly.timestamp.month_in_year", operator: "LESS_THAN", value: "Apr" }, "D-1 D-2"],
] as const;

describe("testFilter", () => {
  const read = async (keys) => {
    const provider = await mount(
      `<measures-provider endpoint="/api" no-cache keys="${keys}"></measures-provider>`,
    );
    return (await provider.readUnits()).uniqueIdentifiersWithMeasures;
  };

  it("tells which of the units that were read pass a condition", async () => {
    const units = await read([...new Set(CASES.map(([{ key }]) => key))].join());
    for (const [condition, expected] of CASES) {
      const passed = units.filter((unit) => window.Measures.testFilter(condition, unit));
      expect(
        passed
          .map(({ identifier }) => identifier)
          .sort()
          .join(" "),
        JSON.stringify(condition),
      ).to.equal(expected);
    }
  });

  it("refuses a key that was not read, a wrong operand and a copy of a unit", async () => {
    const [unit] = await read("max-rpm");
    const testing =
      (key, value, on = unit) =>
      () =>
        window.Measures.testFilter({ key, operator: "EQUALS", value }, on);
    expect(testing("max-rpm:MIN", 1)).to.throw("Load the key before readUnits");
    expect(testing("max-rpm", "fast")).to.throw("needs a number");
    expect(testing("max-rpm", 1, structuredClone(unit))).to.throw("not a copy");
  });
});
