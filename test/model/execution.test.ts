import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { headersAt, isDrillable } from "../../src/model/execution/drill.js";
import * as m from "../../src/model/execution/index.js";
import { filterLabel } from "../../src/ui/filter-label.js";
import { translator } from "../../src/ui/translate.js";
import { run } from "../support/execute.js";
import { smallFactory } from "../support/fixture.js";
import { plantOf } from "../support/plant.js";

const plant = plantOf(smallFactory());
const station = { localIdentifier: "a", displayForm: { identifier: "spin-test.station" } };
const simple = { item: { uri: "max-rpm" }, aggregation: "avg" };
const measure = { localIdentifier: "m", definition: { measureDefinition: simple } };
const nat = { type: "nat", measureIdentifier: "m", attributeIdentifier: "a" };
const dimensions = [{ itemIdentifiers: ["a"], totals: [nat] }, { itemIdentifiers: ["measureGroup"] }];
const sort = { attributeSortItem: { attributeIdentifier: "a", direction: "desc" } };
const without = (notIn, rest) => ({
  negativeAttributeFilter: { displayForm: { identifier: "motor.identifier" }, notIn, ...rest },
});
const afm = (nativeTotals) => ({
  execution: {
    afm: {
      attributes: [station],
      measures: [{ localIdentifier: "m", definition: { measure: simple } }],
      filters: [without(["/gdc/md/w/obj/1/elements?id=M-5"])],
      nativeTotals,
    },
    resultSpec: { dimensions, sorts: [sort] },
  },
});

describe("dialects", () => {
  const dialects = {
    "legacy AFM": afm([{ measureIdentifier: "m", attributeIdentifiers: [] }]),
    "a visualization object": {
      buckets: [
        { localIdentifier: "measures", items: [{ measure }] },
        { localIdentifier: "attribute", items: [{ visualizationAttribute: station }], totals: [nat] },
      ],
      filters: [without(["M-5"], { textFilter: true })],
      sorts: [sort],
    },
    "today's": {
      workspace: "w",
      attributes: [{ attribute: station }],
      measures: [{ measure }],
      filters: [without({ uris: ["M-5"] })],
      sortBy: [sort],
      dimensions,
      buckets: [],
    },
  };
  for (const [name, definition] of Object.entries(dialects)) {
    it(`reads ${name}`, () => {
      const { data, totals } = run(plant, definition);
      assert.deepEqual([data, totals[0]], [[[10650], [9350]], [[10000]]]);
    });
  }
});

describe("factories", () => {
  const idOf = m.measureLocalId;
  it("give equal measures one local identifier, and different ones their own", () => {
    const filter = (name) => m.newPositiveAttributeFilter("spin-test.station", [name]);
    assert.equal(
      idOf(m.newMeasure("v", (b) => b.alias("A").aggregation("avg").ratio())),
      idOf(m.newMeasure("v", (b) => b.ratio().aggregation("avg").alias("A"))),
    );
    const variants = [
      ...[
        m.newMeasure("a-b"),
        m.newMeasure("a_b"),
        m.newMeasure("a-b", (b) => b.aggregation("min")),
        m.newMeasure("a-b", (b) => b.ratio()),
      ],
      ...["ST-1", "ST-2"].map((name) => m.newMeasure("a-b", (b) => b.filters(filter(name)))),
      ...[m.newArithmeticMeasure(["x", "y"], "ratio"), m.newArithmeticMeasure(["y", "x"], "ratio")],
    ];
    assert.equal(new Set(variants.map(idOf)).size, variants.length);
  });

  it("modify a copy, which keeps its identifier until asked for a new one", () => {
    const plain = m.newMeasure("v");
    const share = m.modifySimpleMeasure(plain, (b) => b.ratio().defaultLocalId());
    assert.equal(idOf(m.modifySimpleMeasure(plain, (b) => b.ratio())), idOf(plain));
    assert.notEqual(idOf(share), idOf(plain));
    assert.deepEqual(
      m.modifySimpleMeasure(share, (b) => b.noRatio().defaultLocalId()),
      m.newMeasure("v"),
    );
    assert.deepEqual(plain, m.newMeasure("v"));
  });
});

describe("a bad definition names its fault", () => {
  const sum = (id, ...operands) => m.newArithmeticMeasure(operands, "sum", (b) => b.localId(id));
  const base = { attributes: [station], measures: [{ measure }], dimensions };
  const doubling = Array.from({ length: 40 }, (_, at) =>
    sum(`d${at}`, ...Array(2).fill(at ? `d${at - 1}` : "weight")),
  );
  const cases = [
    [{ measures: ["max-rmp"] }, "NOT_FOUND", "max-rmp", /Did you mean "max-rpm"/],
    [{ attributes: ["drone.staus"] }, "NOT_FOUND", "drone.staus", /"drone.status"/],
    [{}, "BAD_REQUEST", "measures", /at least one/],
    [{ measures: "weight" }, "BAD_REQUEST", "measures", /must be a list/],
    [{ measures: ["weight"], filter: [] }, "BAD_REQUEST", "filter", /"filters"/],
    [{ measures: ["weight"], filterBy: [] }, "BAD_REQUEST", "filterBy", /no "filterBy"/],
    [
      { attributes: [{ component_id: "motor", dataset_id: "max-rpm", aggregation_operator: "MAX" }] },
      "BAD_REQUEST",
      "displayForm",
      /without an aggregation/,
    ],
    [{ measures: ["weight", "weight"] }, "BAD_REQUEST", "weight", /twice/],
    [
      { measures: [sum("x", "y", "weight"), sum("y", "x", "weight"), "weight"] },
      "BAD_REQUEST",
      "x",
      /"x" → "y" → "x"/,
    ],
    [{ measures: [sum("x", "weight", "mass"), "weight"] }, "BAD_REQUEST", "mass", /not a measure/],
    [{ measures: ["weight", ...doubling] }, "BAD_REQUEST", /./, /too many/],
    [{ measures: ["drone.status:avg"] }, "BAD_REQUEST", "drone.status", /Use count/],
    [afm([]), "BAD_REQUEST", "nativeTotals", /out of step/],
    [{ ...base, dimensions: [["a"]] }, "BAD_REQUEST", "measureGroup", /no dimension/],
    [
      { ...base, dimensions: [["a"], { itemIdentifiers: ["measureGroup"], totals: [nat] }] },
      "BAD_REQUEST",
      "a",
      /of its dimension/,
    ],
    [{ ...base, filters: [m.newRankingFilter("m", "TOP", 1)] }, "BAD_REQUEST", "totals", /nat total/],
    [{ ...base, sortBy: ["b:desc"] }, "BAD_REQUEST", "b", /A sort/],
    [
      { ...base, filters: [{ positiveAtributeFilter: {} }] },
      "BAD_REQUEST",
      "filter",
      /positiveAttributeFilter/,
    ],
    [
      { ...base, filters: [m.newAbsoluteDateFilter("spin-test", "2025-02-30")] },
      "BAD_REQUEST",
      /./,
      /2025-02-30/,
    ],
    [
      { ...base, filters: [m.newRelativeDateFilter("spin-test", "GDC.time.date", 0, -7)] },
      "BAD_REQUEST",
      /./,
      /before it begins/,
    ],
    [
      { ...base, filters: [m.newRelativeDateFilter("spin-test", "GDC.time.year", -1e9, 0)] },
      "BAD_REQUEST",
      /./,
      /1000 years/,
    ],
    [
      { ...base, filters: [m.newRelativeDateFilter("weight", "GDC.time.date", 0, 0)] },
      "BAD_REQUEST",
      "weight",
      /not a time/,
    ],
  ];
  for (const [definition, code, part, message] of cases) {
    it(message.source, () => assert.throws(() => run(plant, definition), { code, part, message }));
  }
});

it("drill predicates match measures, operands, attributes and elements", () => {
  const rpm = m.newMeasure("max-rpm");
  const measures = [
    rpm,
    "weight",
    m.newArithmeticMeasure([rpm, "weight"], "ratio"),
    m.newPopMeasure(rpm, "spin-test.timestamp.year"),
  ];
  const view = run(plant, { attributes: ["drone.work_order"], measures });
  const columns = (item, row = 0) =>
    [0, 1, 2, 3].filter((column) => isDrillable([item], headersAt(view, [row, column]), view));
  const { composedFromIdentifier, localIdentifierMatch, attributeItemNameMatch } = m.HeaderPredicates;
  assert.deepEqual(
    [columns({ identifier: "max-rpm" }), columns("weight"), columns(rpm)],
    [[0, 3], [1], [0, 3]],
  );
  assert.deepEqual(
    [columns(composedFromIdentifier("weight")), columns(localIdentifierMatch(rpm))],
    [[2], [0]],
  );
  for (const item of [{ uri: "WO-2" }, attributeItemNameMatch("WO-2")]) {
    assert.deepEqual([columns(item, 0), columns(item, 1)], [[], [0, 1, 2, 3]]);
  }
  assert.equal(isDrillable([], headersAt(view, [0, 0]), view), false);
});

it("the facade gives the same series wherever the measures lie", () => {
  for (const layout of [
    [["a"], ["measureGroup"]],
    [["measureGroup"], ["a"]],
  ]) {
    const view = run(plant, {
      attributes: [station],
      measures: [{ measure }, "max-rpm:min"],
      dimensions: layout,
    });
    const data = m.DataViewFacade.for(view).data();
    assert.deepEqual(data.series().firstForMeasure("max-rpm:min").rawData(), [7000, 9800]);
    assert.deepEqual([...data.slices()].map((slice) => [slice.sliceTitles(), slice.rawData()])[1], [
      ["ST-2"],
      [10650, 9800],
    ]);
  }
});

it("filters are put in words", () => {
  const labels = [
    m.newNegativeAttributeFilter("spin-test.station", ["A", null, "C", "D", "E"]),
    m.newPositiveAttributeFilter("spin-test.result", ["FAIL"]),
    m.newRelativeDateFilter("spin-test", "GDC.time.quarter", -1, -1),
    m.newAbsoluteDateFilter("drone", "2025-01-01"),
    m.newMeasureValueFilter("weight", "NOT_BETWEEN", 1, 2),
  ].map((filter) => filterLabel(plant.fields, filter, translator("en-US")));
  assert.deepEqual(labels, [
    "Spin test · Station: not A, (blank), C +2",
    "Spin test · Result: Fail",
    "Spin test · Time: last quarter",
    "Drone · Created: from 2025-01-01",
    "weight: not 1 – 2",
  ]);
});
