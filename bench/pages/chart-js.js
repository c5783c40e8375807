// Chart.js on its own, as its performance page advises: prepared, sorted data, no animation, fixed scales.
import { Chart, LinearScale, PointElement, LineElement, ScatterController } from "chart.js";
import { measure, times } from "../table.js";
import { box, toPaint } from "./timing.js";

Chart.register(LinearScale, PointElement, LineElement, ScatterController);
let chart, xs;

export function openScatter(rows) {
  xs = times(rows);
  chart = new Chart(box().appendChild(document.createElement("canvas")), {
    type: "scatter",
    data: { datasets: [{ data: [], pointRadius: 1.5, pointBorderWidth: 0, backgroundColor: "#2563eb" }] },
    options: {
      animation: false,
      parsing: false,
      normalized: true,
      maintainAspectRatio: false,
      scales: { x: { min: xs[0], max: xs.at(-1) }, y: { min: 0, max: 100 } },
    },
  });
}

export function scatter(run) {
  const data = Array.from(measure(xs.length, run), (y, row) => ({ x: xs[row], y }));
  return toPaint(() => {
    chart.data.datasets[0].data = data;
    chart.update();
  });
}
