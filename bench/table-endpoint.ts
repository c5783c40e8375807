// The seeded table as an endpoint at /table/{rows}-{shape}, in Arrow. With "-lots" its units have bearings.
import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { sendJson } from "../test/support/faulty-server.js";
import { lotLinks, lotName, LOTS, orderOf, testsOf, unitCount } from "./shapes.js";
import { measure, MEASURES, operators, serials, stations, UPPER_LIMIT } from "./table.js";

const catalogOf = (hasLots) => ({
  components: hasLots
    ? [
        { id: "unit", name: "Motor", children: ["lot"] },
        { id: "lot", name: "Bearing lot" },
      ]
    : [{ id: "unit", name: "Unit" }],
  processes: [{ id: "test", name: "Test", component_id: "unit" }],
  datasets: MEASURES.map((id) => ({
    id,
    name: id,
    process_id: "test",
    type: "PARAMETRIC_QUANTITATIVE",
    usl: UPPER_LIMIT,
  })),
});

function columnsOf(rows, shape, owner, kind) {
  if (owner === "lot") {
    const id = orderOf(LOTS, "ordered", 0);
    return { id, identifier: Array.from(id, lotName) };
  }
  if (kind === "instances") {
    const id = orderOf(unitCount(rows, shape), shape, 204);
    const names = serials(rows);
    return { id, identifier: Array.from(id, (unit) => names[unit]) };
  }
  if (kind === "links") {
    const { unit, lot } = lotLinks(rows, shape);
    return { unique_identifier_id: unit, has_child_of_id: lot };
  }
  if (kind === "values") {
    const values = measure(rows, MEASURES.indexOf(owner));
    const order = orderOf(rows, shape, 205);
    return { process_entry_id: order, value: Float64Array.from(order, (test) => values[test]) };
  }
  const { unit, time } = testsOf(rows, shape);
  return {
    id: orderOf(rows, "ordered", 0),
    unique_identifier_id: unit,
    timestamp: time,
    station: stations(rows),
    operator: operators(rows),
  };
}

export function serveTable(server) {
  const replies = new Map();
  server.inject("/table/", ({ url: { pathname }, response }) => {
    const [, , table, first, owner, kind] = pathname.split("/");
    const [rows, shape, lots] = table.split("-");
    if (first === "catalog") return sendJson(response, catalogOf(Boolean(lots)));
    const name = [rows, shape, owner, kind].join();
    if (!replies.has(name)) {
      const columns = columnsOf(Number(rows), shape, owner, kind);
      replies.set(name, tableToIPC(tableFromArrays(columns), { format: "stream" }));
    }
    response.end(replies.get(name));
  });
}
