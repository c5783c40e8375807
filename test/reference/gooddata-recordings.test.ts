// Answers that GoodData's own backend gave (@gooddata/reference-workspace, MIT).
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { flatPlant, run } from "../support/execute.js";

const FOLDER = "../shared/data/gooddata-recordings";
const read = (path) => JSON.parse(readFileSync(`${FOLDER}/${path}`, "utf8"));
const { identifiers, rows } = read("facts.json");
const { amount, won, product, department, region } = identifiers;
const names = (level) => level.map((item) => item.attributeHeaderItem.name);

/** The facts, under the identifiers that the definitions use. Two cases have no facts but their own plain cells. */
function plantFor(folder) {
  if (folder.startsWith("11")) {
    const { headerItems, data } = read(`${folder}/dataView_all.json`);
    const years = names(headerItems[1][0]).map((year, at) => ({
      dt_closedate_timestamp: `${year}-06-15`,
      [amount]: data[0][at],
      [won]: data[1][at],
    }));
    return flatPlant(years.reverse());
  }
  if (folder.startsWith("12")) {
    const { headerItems, data } = read(`${folder}/dataView_o0_0s100_1000.json`);
    const [products, departments] = headerItems[0].map(names);
    const [stages, regions] = headerItems[1].slice(0, 2).map(names);
    const stage = "attr.f_stage.stagename";
    const cells = data.flatMap((line, row) =>
      line.map((value, column) => ({
        [product]: products[row],
        [department]: departments[row],
        [stage]: stages[column],
        [region]: regions[column],
        [amount]: value,
      })),
    );
    const facts = cells.filter((cell) => cell[amount] !== null).reverse();
    return flatPlant(facts, { columns: { [stage]: { order: [...new Set(stages)] } } });
  }
  const renamed = (row) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [identifiers[name], value]));
  return flatPlant(rows.map(renamed).reverse());
}

function assertClose(actual, expected, path) {
  if (typeof expected === "number") {
    assert.ok(
      actual !== null && Math.abs(actual - expected) <= 1e-9 * Math.abs(expected),
      `${path}: ${actual} is not ${expected}`,
    );
  } else if (Array.isArray(expected)) {
    assert.equal(actual?.length, expected.length, `${path}.length`);
    expected.forEach((item, index) => assertClose(actual[index], item, `${path}[${index}]`));
  } else assert.equal(actual, expected, path);
}

/** Measure names are the backend's own, and so is the case of a total's type. */
function comparable({ attributeHeaderItem: element, measureHeaderItem: measure, totalHeaderItem: total }) {
  if (element) return [element.name, element.uri];
  return measure ? measure.order : [total.name, total.type.toLowerCase(), total.measureIndex];
}

const shapeOf = ({ dimensions }) =>
  dimensions.map(({ headers }) =>
    headers.map(({ attributeHeader: attribute, measureGroupHeader: group }) =>
      attribute
        ? [attribute.localIdentifier, attribute.identifier, attribute.totalItems]
        : group.items.map(({ measureHeaderItem }) => [
            measureHeaderItem.localIdentifier,
            measureHeaderItem.identifier,
          ]),
    ),
  );

const folders = readdirSync(FOLDER).filter((name) => /^\d/.test(name));
test("there are twelve recordings", () => assert.equal(folders.length, 12));

for (const folder of folders) {
  for (const file of readdirSync(`${FOLDER}/${folder}`).filter((name) => name.startsWith("dataView"))) {
    test(`${folder}/${file}`, async () => {
      const [offset, size] =
        /_o(.+)s(.+)\./
          .exec(file)
          ?.slice(1)
          .map((part) => part.split("_").map(Number)) ?? [];
      const view = run(await plantFor(folder), read(`${folder}/definition.json`), { offset, size });
      const recorded = read(`${folder}/${file}`);
      for (const part of ["offset", "count", "totalCount", "data", "totals", "totalTotals"]) {
        assertClose(view[part], recorded[part], part);
      }
      const headers = ({ headerItems }) =>
        headerItems.map((levels) => levels.map((level) => level.map(comparable)));
      assert.deepEqual(headers(view), headers(recorded));
      assert.deepEqual(shapeOf(view.result), shapeOf(read(`${folder}/executionResult.json`)));
    });
  }
}
