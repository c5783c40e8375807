// The seeded table as an endpoint at /table/{rows}, in Arrow.
import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { sendJson } from "../test/support/faulty-server.js";
import { measure, MEASURES, operators, serials, stations, times, UPPER_LIMIT } from "./table.js";

const catalog = {
  components: [{ id: "unit", name: "Unit" }],
  processes: [{ id: "test", name: "Test", component_id: "unit" }],
  datasets: MEASURES.map((id) => ({
    id,
    name: id,
    process_id: "test",
    type: "PARAMETRIC_QUANTITATIVE",
    usl: UPPER_LIMIT,
  })),
};

function columnsOf(rows, owner, kind) {
  const id = new Int32Array(rows).map((_, row) => row);
  if (kind === "instances") return { id, identifier: serials(rows) };
  if (kind === "values") return { process_entry_id: id, value: measure(rows, MEASURES.indexOf(owner)) };
  return {
    id,
    unique_identifier_id: id,
    timestamp: times(rows),
    station: stations(rows),
    operator: operators(rows),
  };
}

export function serveTable(server) {
  const replies = new Map();
  server.inject("/table/", ({ url: { pathname }, response }) => {
    const [, , rows, first, owner, kind] = pathname.split("/");
    if (first === "catalog") return sendJson(response, catalog);
    if (!replies.has(pathname))
      replies.set(
        pathname,
        tableToIPC(tableFromArrays(columnsOf(Number(rows), owner, kind)), { format: "stream" }),
      );
    response.end(replies.get(pathname));
  });
}
