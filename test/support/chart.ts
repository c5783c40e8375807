// Reads a chart as its user does: by its text, its cursor and its pixels.
import { sendMouse } from "@web/test-runner-commands";
import { centerOf, click, find, findAll, mount, press, textOf } from "./mount.js";

export async function mountChart(attributes, { fixture = undefined, provider = "", beside = "" } = {}) {
  const host = await mount(
    `<measures-provider endpoint="/api" time-zone="UTC" ${provider}>
      <measures-chart style="width: 700px" ${attributes}></measures-chart>${beside}
    </measures-provider>`,
    fixture,
  );
  return { provider: host, chart: host.querySelector("measures-chart") };
}

export const part = (chart, name) => chart.shadowRoot.querySelector(`[part=${name}]`);
export const textIn = (chart, name) => (part(chart, name) ? textOf(part(chart, name)) : "");
export const clickAt = (position) => sendMouse({ type: "click", position });
export const moveTo = (position) => sendMouse({ type: "move", position });

/** The rows of the chart's table, its headings first. */
export async function tableOf(chart) {
  await click(find(chart, "button", "Show as table"));
  await chart.updateComplete;
  const rows = findAll(chart, "tr").map((row) => [...row.children].map(textOf));
  await click(find(chart, "button", "Show as table"));
  await chart.updateComplete;
  return rows;
}

/** Where the first marks of a series are on the page, found with the keyboard's cursor. */
export async function positionsOf(chart, count, series = 0) {
  part(chart, "plot").focus();
  await press("Home", ...Array(series).fill("ArrowDown"), "Home");
  const positions = [];
  while (positions.length < count) {
    positions.push(centerOf(find(chart, ".marker")));
    await press(chart.type === "bar" ? "ArrowDown" : "ArrowRight");
  }
  part(chart, "plot").blur();
  return positions;
}

/** The painted pixels that pass a test of red, green and blue, as positions on the page. */
export function pixelsOf(chart, passes) {
  const [canvas] = findAll(chart, "canvas");
  const { left, top, width } = canvas.getBoundingClientRect();
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const scale = width / canvas.width;
  const found = [];
  for (let at = 0; at < data.length / 4; at++) {
    if (data[at * 4 + 3] > 120 && passes(data[at * 4], data[at * 4 + 1], data[at * 4 + 2])) {
      found.push([left + (at % canvas.width) * scale, top + Math.floor(at / canvas.width) * scale]);
    }
  }
  return found;
}

export const isRed = (red, green, blue) => red > 150 && green < 80 && blue < 80;
export const isBlue = (red, green, blue) => blue > 150 && red < 80;
export const isNear =
  ([x, y], reach = 3) =>
  (other) =>
    Math.hypot(other[0] - x, other[1] - y) <= reach;

export async function rowsOf(provider) {
  await provider.settled();
  return (await provider.readUnits(0, 1000)).uniqueIdentifiersWithMeasures.map(
    ({ identifier }) => identifier,
  );
}

export const chipsOf = (provider) => provider.store.state.viewFilters.map(({ label }) => label);

/** One shaft for each diameter, measured an hour apart on lathes A and B in turn. */
export function shafts(diameters, limits = { lsl: 5, usl: 15 }) {
  const each = (make) => diameters.map((value, index) => make(index + 1, value));
  return {
    catalog: {
      components: [{ id: "shaft", name: "Shaft" }],
      processes: [{ id: "turning", name: "Turning", component_id: "shaft" }],
      datasets: [
        {
          id: "diameter",
          name: "Diameter",
          process_id: "turning",
          type: "PARAMETRIC_QUANTITATIVE",
          unit: "mm",
          ...limits,
        },
      ],
    },
    instances: { shaft: each((id) => ({ id, identifier: `S-${id}` })) },
    entries: {
      turning: each((id) => ({
        id,
        unique_identifier_id: id,
        timestamp: new Date(Date.UTC(2025, 0, 1, id)).toISOString(),
        station: id % 2 ? "A" : "B",
      })),
    },
    values: { diameter: each((id, value) => ({ process_entry_id: id, value })) },
  };
}

/** Only the last is beyond a limit. */
export const TEN = shafts([6, 7, 8, 9, 10, 11, 12, 13, 14, 16]);

/** The texts that a picture of the chart has on it. */
export async function textOfPicture(chart) {
  const { fillText } = CanvasRenderingContext2D.prototype;
  const written = [];
  CanvasRenderingContext2D.prototype.fillText = function (...given) {
    written.push(given[0]);
    fillText.apply(this, given);
  };
  try {
    await chart.toPng();
  } finally {
    CanvasRenderingContext2D.prototype.fillText = fillText;
  }
  return written.join(" ");
}
