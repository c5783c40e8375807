// Perspective's engine in its worker, without its viewer, with each row's week worked out beforehand.
import perspective from "@perspective-dev/client";
import { operatorName } from "../table.js";
import { asArrow, meansColumns } from "./means-table.js";
import { meansOf, timed } from "./timing.js";

let tests;

export async function openMeans(table) {
  perspective.init_server(fetch("/peers/@perspective-dev/server/dist/wasm/perspective-server.wasm"));
  perspective.init_client(fetch("/peers/@perspective-dev/client/dist/wasm/perspective-js.wasm"));
  tests = await (await perspective.worker()).table(asArrow(meansColumns(table)).buffer);
}

export async function mean(run) {
  let view;
  const { result, ...timing } = await timed(async () => {
    view = await tests.view({
      // Quicker than splitting by week, and the same figures.
      group_by: ["station", "week"],
      columns: ["value"],
      aggregates: { value: "avg" },
      filter: [["operator", "!=", operatorName(run)]],
    });
    return view.to_columns();
  });
  await view.delete();
  const cells = result.__ROW_PATH__.map((path, row) => [...path, result.value[row]]);
  return { ...timing, answer: meansOf(cells.filter((cell) => cell.length === 3)) };
}
