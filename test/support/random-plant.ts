// Small random plants that hold every awkward case: shared lots, removed links, cycles, dangling ids,
// missing timestamps and ties.
import fc from "fast-check";

export const CATALOG = {
  components: [
    { id: "top", name: "Top", children: ["mid", "lot"] },
    { id: "mid", name: "Mid", children: ["mid", "lot"] },
    { id: "lot", name: "Lot" },
  ],
  processes: ["top", "mid", "lot"].map((id) => ({ id: `${id}-test`, name: "Test", component_id: id })),
  datasets: ["top", "mid", "lot"].flatMap((id) => [
    {
      id: `${id}-size`,
      name: "Size",
      process_id: `${id}-test`,
      type: "PARAMETRIC_QUANTITATIVE",
      lsl: 0,
      usl: 3,
    },
    { id: `${id}-grade`, name: "Grade", process_id: `${id}-test`, type: "PARAMETRIC_QUALITATIVE" },
  ]),
};

export const COMPONENTS = ["top", "mid", "lot"];
export const TEXTS = ["A-1", "A-2", "A-10", "b", "C"];
export const TIMES = ["01T00", "01T12", "02T00", "02T23", "03T00"].map(
  (time) => `2025-03-${time}:00:00.000Z`,
);

const maybe = (arbitrary, freq = 4) => fc.option(arbitrary, { nil: undefined, freq });
const pick = (values) => fc.constantFrom(...values);
const many = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength, size: "max" });
/** Halves add up exactly, so sums can be compared for equality. */
export const number = fc.integer({ min: -2, max: 8 }).map((half) => half / 2);
/** The last id of each kind belongs to no record. */
const unitId = (components) => fc.tuple(pick(components), fc.nat(5)).map(([id, n]) => `${id}${n}`);

const instances = (id) =>
  fc
    .array(fc.record({ status: maybe(pick(TEXTS)), created_at: maybe(pick(TIMES)) }), {
      minLength: 3,
      maxLength: 5,
    })
    .map((rows) => rows.map((row, n) => ({ id: `${id}${n}`, identifier: `SN-${(n * 7) % 12}`, ...row })));

const links = (id) =>
  many(
    fc.record({
      unique_identifier_id: unitId([id]),
      has_child_of_id: unitId(["mid", "lot"]),
      is_active: pick([true, true, undefined, false]),
    }),
    10,
  );

const entries = (id) =>
  many(
    fc.record({
      unique_identifier_id: unitId([id]),
      timestamp: maybe(pick(TIMES)),
      station: maybe(pick(TEXTS)),
      is_pass: maybe(fc.boolean()),
    }),
    12,
  ).map((rows) => rows.map((row, n) => ({ id: n, ...row })));

const values = (value, rest = {}) =>
  many(
    fc.record({
      process_entry_id: fc.nat(10),
      value: maybe(value, 8),
      is_pass: pick([undefined, undefined, undefined, true, false]),
      ...rest,
    }),
    14,
  );

const each = (ids, name, make) => fc.record(Object.fromEntries(ids.map((id) => [name(id), make(id)])));

export const randomPlant = fc
  .record({
    instances: each(COMPONENTS, String, instances),
    links: each(["top", "mid"], String, links),
    entries: each(COMPONENTS, (id) => `${id}-test`, entries),
    sizes: each(
      COMPONENTS,
      (id) => `${id}-size`,
      () => values(number, { usl: pick([undefined, undefined, 1]) }),
    ),
    grades: each(
      COMPONENTS,
      (id) => `${id}-grade`,
      () => values(pick(TEXTS)),
    ),
  })
  .map(({ sizes, grades, ...rest }) => ({ catalog: CATALOG, ...rest, values: { ...sizes, ...grades } }));
