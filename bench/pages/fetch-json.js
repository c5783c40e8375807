// The least that any other client must do: fetch the same pages as JSON, side by side, and parse them.
import { timed } from "./timing.js";

/** The rows of each path. */
export async function fetchAll(paths) {
  const fetchOne = async (path) => {
    const pages = [];
    for (let next = ""; next !== undefined; next = pages.at(-1).next)
      pages.push(JSON.parse(await (await fetch(path + next)).text()));
    return [path, pages.flatMap(({ items }) => items)];
  };
  return new Map(await Promise.all(paths.map(fetchOne)));
}

export async function load(paths) {
  const { time } = await timed(() => fetchAll(paths));
  return { time };
}

/** A flat row for each motor in a drone, with the latest value of each key from the motor, its drone or the battery. */
export async function motorRows(records, keys) {
  const { processes, datasets } = await (await fetch("/api/catalog")).json();
  const byId = (path) => new Map(records.get(`/api/${path}`).map((row) => [row.id, row]));
  const [drones, motors] = ["drone", "motor"].map((id) => byId(`components/${id}/instances`));
  const links = records.get("/api/components/drone/links").filter((link) => link.is_active !== false);
  const batteryOf = new Map();
  const batteries = byId("components/battery/instances");
  for (const link of links)
    if (batteries.has(link.has_child_of_id)) batteryOf.set(link.unique_identifier_id, link.has_child_of_id);

  const readers = keys.map((key) => {
    if (key === "drone.status") return ({ drone }) => drones.get(drone).status;
    const dataset = datasets.find(({ id }) => id === key);
    const process = processes.find(({ id }) => id === (dataset?.process_id ?? key.split(".")[0]));
    const entries = byId(`processes/${process.id}/entries`);
    const latest = new Map(
      dataset
        ? records
            .get(`/api/datasets/${key}/values`)
            .map((row) => [entries.get(row.process_entry_id).unique_identifier_id, row.value])
        : [...entries.values()].map((entry) => [entry.unique_identifier_id, entry[key.split(".")[1]]]),
    );
    return (units) => latest.get(units[process.component_id]);
  });
  const rows = links
    .filter((link) => motors.has(link.has_child_of_id))
    .map(({ unique_identifier_id: drone, has_child_of_id: motor }) => ({
      drone: drones.get(drone).identifier,
      motor: motors.get(motor).identifier,
      ...Object.fromEntries(
        readers.map((read, index) => [
          `key${index}`,
          read({ drone, motor, battery: batteryOf.get(drone) }) ?? null,
        ]),
      ),
    }));
  // As they would come from a server that had joined them.
  return JSON.parse(JSON.stringify(rows));
}
