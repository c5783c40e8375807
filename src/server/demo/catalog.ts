import type { Catalog, Dataset, SavedObject } from "../../model/catalog.js";

const number = (name: string, unit: string, limits: Pick<Dataset, "lsl" | "usl"> = {}) =>
  ({ name, type: "PARAMETRIC_QUANTITATIVE", unit, ...limits }) as const;

const DATASETS: Record<string, Record<string, Omit<Dataset, "id" | "process_id">>> = {
  "final-assembly": {
    weight: number("Take-off weight", "g", { lsl: 880, usl: 920 }),
    firmware: { name: "Firmware", type: "PARAMETRIC_QUALITATIVE" },
    "props-torqued": { name: "Propellers torqued", type: "CHECKBOX" },
    "visual-check": { name: "Visual check", type: "PASSFAIL" },
    photo: { name: "Photo", type: "IMAGE" },
  },
  "flight-test": {
    "flight-time": number("Flight time", "min", { lsl: 27 }),
    "hover-drift": number("Hover drift", "cm", { usl: 30 }),
    "flight-log": { name: "Flight log", type: "FILE" },
    "flight-report": { name: "Flight report", type: "LINK" },
  },
  "spin-test": {
    "max-rpm": number("Max RPM", "rpm", { lsl: 9500, usl: 10500 }),
    vibration: number("Vibration", "mm/s", { usl: 2.8 }),
    "current-draw": number("Current draw", "A", { lsl: 11, usl: 13 }),
  },
  "motor-rework": {
    repair: { name: "Repair", type: "PARAMETRIC_QUALITATIVE" },
  },
  "charge-test": {
    capacity: number("Capacity", "mAh", { lsl: 4850, usl: 5250 }),
    "charged-at": { name: "Fully charged", type: "DATETIME" },
  },
  "incoming-inspection": {
    "radial-play": number("Radial play", "µm", { lsl: 4, usl: 13 }),
    supplier: { name: "Supplier", type: "PARAMETRIC_QUALITATIVE" },
  },
};

const simple = (identifier: string, aggregation?: string): object => ({
  measureDefinition: { item: { identifier }, ...(aggregation && { aggregation }) },
});

const measures = (...definitions: object[]): object => ({
  localIdentifier: "measures",
  items: definitions.map((definition, index) => ({ measure: { localIdentifier: `m${index}`, definition } })),
});

const attribute = (bucket: string, identifier: string): object => ({
  localIdentifier: bucket,
  items: [{ attribute: { localIdentifier: bucket, displayForm: { identifier } } }],
});

const METRICS: SavedObject[] = [
  { id: "average-rpm", name: "Average max RPM", format: "#,##0", definition: simple("max-rpm", "avg") },
  {
    id: "median-flight-time",
    name: "Median flight time",
    format: "0.0",
    definition: simple("flight-time", "median"),
  },
  { id: "worst-vibration", name: "Worst vibration", format: "0.00", definition: simple("vibration", "max") },
];

const VISUALIZATIONS: SavedObject[] = [
  {
    id: "weekly-yield",
    name: "Spin test first-pass yield by week",
    type: "line",
    buckets: [measures(simple("spin-test.first_pass_yield")), attribute("trend", "spin-test.timestamp.week")],
    filters: [],
  },
  {
    id: "rpm-by-station",
    name: "Max RPM by station and quarter",
    type: "table",
    buckets: [
      measures(simple("max-rpm", "avg")),
      attribute("attribute", "spin-test.station"),
      attribute("columns", "spin-test.timestamp.quarter"),
    ],
    filters: [],
  },
  {
    id: "drones-by-status",
    name: "Drones by status",
    type: "column",
    buckets: [measures(simple("drone.count")), attribute("view", "drone.status")],
    filters: [],
  },
];

export function demoCatalog(): Catalog & { description: string } {
  return structuredClone({
    description: "A generated drone factory. None of these records is real.",
    components: [
      { id: "drone", name: "Drone", children: ["motor", "battery"] },
      { id: "motor", name: "Motor", children: ["bearing"] },
      { id: "battery", name: "Battery" },
      { id: "bearing", name: "Bearing lot" },
    ],
    processes: [
      { id: "final-assembly", name: "Final assembly", component_id: "drone" },
      { id: "flight-test", name: "Flight test", component_id: "drone" },
      { id: "spin-test", name: "Spin test", component_id: "motor" },
      { id: "motor-rework", name: "Motor rework", component_id: "motor", rework: true },
      { id: "charge-test", name: "Charge test", component_id: "battery" },
      { id: "incoming-inspection", name: "Incoming inspection", component_id: "bearing" },
    ],
    datasets: Object.entries(DATASETS).flatMap(([process_id, datasets]) =>
      Object.entries(datasets).map(([id, dataset]) => ({ id, process_id, ...dataset })),
    ),
    metrics: METRICS,
    visualizations: VISUALIZATIONS,
    default_keys: ["drone.status", "drone.work_order", "max-rpm", "flight-time", "flight-test.result"],
  });
}
