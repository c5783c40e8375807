// Executions over the demo factory as plain SQL in DuckDB, sharing nothing with the engine or the server.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";

const PERIOD_TEXT = {
  year: (time) => `strftime(${time}, '%Y')`,
  quarter: (time) => `year(${time}) || '-Q' || quarter(${time})`,
  month: (time) => `strftime(${time}, '%Y-%m')`,
  week: (time) => `strftime(${time}, '%G-W%V')`,
};
const AGGREGATES = {
  sum: "fsum(v)",
  runsum: "fsum(v)",
  count: "count(DISTINCT v)",
  avg: "avg(v)",
  min: "min(v)",
  max: "max(v)",
  median: "median(v)",
  stdev: "stddev_samp(v)",
  p05: "quantile_cont(v, 0.05)",
  p99: "quantile_cont(v, 0.99)",
};
const TOTALS = { sum: "fsum", max: "max", min: "min", avg: "avg", med: "median" };
const SIGNS = { GREATER_THAN: ">", LESS_THAN_OR_EQUAL_TO: "<=", NOT_EQUAL_TO: "<>" };
const OPERATORS = {
  sum: (a, b) => `coalesce(${a}, 0) + coalesce(${b}, 0)`,
  difference: (a, b) => `coalesce(${a}, 0) - coalesce(${b}, 0)`,
  multiplication: (a, b) => `${a} * ${b}`,
  ratio: (a, b) => `${a} / nullif(${b}, 0)`,
  change: (a, b) => `(${a} - ${b}) / nullif(${b}, 0)`,
};

/** The components that lie between two, nearest the first first. A battery meets the others in its drone. */
const BETWEEN = {
  "drone bearing": ["motor"],
  "bearing drone": ["motor"],
  "motor battery": ["drone"],
  "battery motor": ["drone"],
  "bearing battery": ["motor", "drone"],
  "battery bearing": ["drone", "motor"],
};

async function load(connection, fixture, timeZone) {
  const folder = mkdtempSync(join(tmpdir(), "sql-executions-"));
  const columns = {
    instances: "id: 'BIGINT', identifier: 'TEXT', status: 'TEXT', work_order: 'TEXT'",
    links:
      "unique_identifier_id: 'BIGINT', has_child_of_id: 'BIGINT', is_active: 'BOOLEAN', removed_at: 'TEXT'",
    entries:
      "id: 'BIGINT', unique_identifier_id: 'BIGINT', timestamp: 'TEXT', station: 'TEXT', cycle_time: 'DOUBLE', is_pass: 'BOOLEAN'",
    values: "process_entry_id: 'BIGINT', value: 'TEXT', is_pass: 'BOOLEAN', lsl: 'DOUBLE', usl: 'DOUBLE'",
  };
  for (const [kind, types] of Object.entries(columns)) {
    const rows = Object.entries(fixture[kind]).flatMap(([owner, list]) =>
      list.map((row, arrival) => ({ ...row, owner, arrival })),
    );
    writeFileSync(join(folder, kind), JSON.stringify(rows));
    await connection.run(
      `CREATE TABLE "${kind}" AS FROM read_json('${join(folder, kind)}', columns = {${types}, owner: 'TEXT', arrival: 'INT'})`,
    );
  }
  rmSync(folder, { recursive: true });
  await connection.run(`CREATE TABLE related AS WITH RECURSIVE
    held AS (SELECT unique_identifier_id a, has_child_of_id b FROM links WHERE coalesce(is_active, removed_at IS NULL)),
    below AS (FROM held UNION SELECT below.a, held.b FROM below JOIN held ON held.a = below.b)
    SELECT a, b, owner FROM (FROM below UNION SELECT b, a FROM below) JOIN instances ON id = b`);

  const { components, processes, datasets } = fixture.catalog;
  for (const { id } of processes) {
    const own = datasets.filter((dataset) => dataset.process_id === id);
    await connection.run(`CREATE TABLE "${id}" AS SELECT e.id "${id} id", unique_identifier_id "${id} unit",
      row_number() OVER (PARTITION BY unique_identifier_id ORDER BY timestamp::TIMESTAMPTZ NULLS FIRST, e.arrival) "${id}.attempt",
      count(*) OVER (PARTITION BY unique_identifier_id) "${id} runs",
      arg_max(e.is_pass, (timestamp::TIMESTAMPTZ, e.arrival)) OVER (PARTITION BY unique_identifier_id) "${id} outcome", station "${id}.station", cycle_time "${id}.cycle_time",
      timezone('${timeZone}', timestamp::TIMESTAMPTZ) "${id}.timestamp", timestamp::TIMESTAMPTZ "${id}.timestamp instant",
      CASE e.is_pass WHEN true THEN 'PASS' WHEN false THEN 'FAIL' END "${id}.result",
      ${own.map(({ id: name, lsl = "NULL", usl = "NULL" }, at) => {
        const number = `try_cast(v${at}.value AS DOUBLE)`;
        const inside = `${number} BETWEEN coalesce(v${at}.lsl, ${lsl}, -1e300) AND coalesce(v${at}.usl, ${usl}, 1e300)`;
        return `v${at}.value "${name}", v${at}.owner IS NOT NULL "${name} recorded", coalesce(v${at}.is_pass, ${inside}) "${name} passed"`;
      })}
      FROM entries e ${own.map((dataset, at) => `LEFT JOIN "values" v${at} ON v${at}.process_entry_id = e.id AND v${at}.owner = '${dataset.id}'`).join(" ")}
      WHERE e.owner = '${id}'`);
  }
  // Each unit with the latest entry of each process, and each entry with its unit's other columns.
  for (const { id } of components) {
    const own = processes.filter((process) => process.component_id === id).map((process) => process.id);
    const wide = (
      every,
    ) => `SELECT u.id unit, identifier "${id}.identifier", status "${id}.status", work_order "${id}.work_order", ${own.map((name) => `"${name}".*`)}
      FROM instances u ${own.map((name) => (name === every ? `JOIN "${name}" ON "${name} unit" = u.id` : `LEFT JOIN "${name}" ON "${name} unit" = u.id AND "${name}.attempt" = "${name} runs"`)).join(" ")}
      WHERE u.owner = '${id}'`;
    await connection.run(`CREATE TABLE "units ${id}" AS ${wide()}`);
    for (const name of own) await connection.run(`CREATE TABLE "entries ${name}" AS ${wide(name)}`);
  }
}

export async function sqlExecutions(fixture, timeZone, now) {
  const instance = await DuckDBInstance.create(":memory:", { threads: "1" });
  const connection = await instance.connect();
  await load(connection, fixture, timeZone);
  const { processes, datasets } = fixture.catalog;
  const processOf = (reference) => {
    const [owner] = reference.split(".");
    return processes.find(
      ({ id }) => id === (datasets.find((dataset) => dataset.id === owner)?.process_id ?? owner),
    );
  };
  const componentOf = (reference) => processOf(reference)?.component_id ?? reference.split(".")[0];
  const bodyOf = (wrapped) => Object.values(wrapped)[0];
  const fieldOf = (filter) => (bodyOf(filter).displayForm ?? bodyOf(filter).dataSet)?.identifier;
  const instantNow = `'${new Date(now).toISOString()}'::TIMESTAMPTZ`;

  function recordsOf({ item: { identifier }, aggregation }) {
    const [owner, metric] = identifier.split(".");
    const process = processOf(identifier)?.id;
    if (metric === "count" && !process)
      return { table: `units ${owner}`, id: "r.unit", value: "1", aggregate: "count(*)" };
    const entries = { table: `entries ${process}`, id: `"${process} id"`, aggregate: "avg(v)" };
    const [isFirst, passed] = [`"${process}.attempt" = 1`, `("${process}.result" = 'PASS')::INT`];
    if (metric === "first_pass_yield") return { ...entries, where: isFirst, value: passed };
    if (metric === "final_yield") return { ...entries, where: isFirst, value: `"${process} outcome"::INT` };
    const isRun = owner === process;
    const counted = { ...entries, where: isRun ? "true" : `"${owner} recorded"` };
    if (metric === "count") return { ...counted, value: "1", aggregate: "count(*)" };
    if (metric === "failures")
      return {
        ...counted,
        value: isRun ? `1 - ${passed}` : `(NOT "${owner} passed")::INT`,
        aggregate: "sum(v)",
      };
    if (metric === "retest_rate")
      return { ...entries, where: isFirst, value: `("${process} runs" > 1)::INT` };
    if (metric === "fail_rate")
      return { ...entries, where: `"${owner} recorded"`, value: `(NOT "${owner} passed")::INT` };
    return {
      ...entries,
      where: metric ? "true" : `"${owner} recorded"`,
      value: aggregation === "count" ? `"${identifier}"::DOUBLE` : `nullif("${identifier}"::DOUBLE, 9.9e37)`,
      aggregate: AGGREGATES[aggregation],
    };
  }

  function joinsFrom(root, references) {
    const named = new Set(references.map(componentOf));
    const isSideways = (id) =>
      (id === "battery") !== (root === "battery") && id !== "drone" && root !== "drone";
    if ([...named].some(isSideways)) named.add("drone");
    named.delete(root);
    const between = (id) => BETWEEN[`${root} ${id}`] ?? [];
    return [...named]
      .sort((a, b) => between(a).length - between(b).length)
      .map(
        (
          id,
        ) => `LEFT JOIN related "to ${id}" ON "to ${id}".a = ${between(id).findLast((stop) => named.has(stop)) ?? "r"}.unit AND "to ${id}".owner = '${id}'
        LEFT JOIN "units ${id}" ${id} ON ${id}.unit = "to ${id}".b`,
      )
      .join(" ");
  }

  /** A simple measure by some attributes, with one time field moved by an interval. */
  function leafSql(definition, simple, attributes, shift) {
    const timeOf = (field) => {
      if (shift?.field !== field) return `"${field}"`;
      return /hour/.test(shift.by)
        ? `timezone('${timeZone}', "${field} instant" + ${shift.by})`
        : `("${field}" + ${shift.by})`;
    };
    const textOf = (field) => {
      const [, time, period] = /^(.+timestamp)\.(\w+)$/.exec(field) ?? [];
      return time ? PERIOD_TEXT[period](timeOf(time)) : `"${field}"::TEXT`;
    };
    const testOf = (filter) => {
      const [body, field] = [bodyOf(filter), fieldOf(filter)];
      if (body.displayForm) {
        const tests = (body.in ?? body.notIn).values.map(
          (value) => `${textOf(field)} IS NOT DISTINCT FROM ${value === null ? "NULL" : `'${value}'`}`,
        );
        return `${body.in ? "" : "NOT"} (${tests.join(" OR ")})`;
      }
      if (!body.granularity) return `${timeOf(field)}::DATE BETWEEN '${body.from}' AND '${body.to}'`;
      const period = body.granularity.slice(9);
      const [unit, lead] = [
        { date: "day", week_us: "week" }[period] ?? period,
        `INTERVAL ${Number(period === "week_us")} day`,
      ];
      const start = (wall) => `date_trunc('${unit}', ${wall} + ${lead})`;
      if (unit === "hour") {
        const instant =
          /hour/.test(shift?.by) && shift.field === field
            ? `"${field} instant" + ${shift.by}`
            : `timezone('${timeZone}', ${timeOf(field)})`;
        return `floor(epoch(${instant}) / 3600) - floor(epoch(${instantNow}) / 3600) BETWEEN ${body.from} AND ${body.to}`;
      }
      const today = start(`timezone('${timeZone}', ${instantNow})`);
      return `${start(timeOf(field))} BETWEEN ${today} + INTERVAL (${body.from}) ${unit} AND ${today} + INTERVAL (${body.to}) ${unit}`;
    };
    const own = simple.filters ?? [];
    const isOverridden = (filter) =>
      bodyOf(filter).dataSet && own.some((other) => fieldOf(other) === fieldOf(filter));
    const filters = [
      ...definition.filters.filter((filter) => fieldOf(filter) && !isOverridden(filter)),
      ...own,
    ];
    const { table, id, value, where = "true", aggregate } = recordsOf(simple);
    const fields = attributes.map(({ displayForm }) => displayForm.identifier);
    const keys = attributes.map(({ localIdentifier }) => `${localIdentifier}, `).join("");
    return `SELECT ${keys} (${aggregate})::DOUBLE v FROM (
      SELECT DISTINCT ${attributes.map((attribute, at) => `${textOf(fields[at])} ${attribute.localIdentifier}, `).join("")} ${id}, ${value} v
      FROM "${table}" r ${joinsFrom(componentOf(simple.item.identifier), [...fields, ...filters.map(fieldOf)])}
      WHERE ${[where, ...filters.map(testOf)].join(" AND ")}) GROUP BY ALL ${shift ? `HAVING count(*) > 0 AND ${aggregate} IS NOT NULL` : ""}`;
  }

  function shiftOf(definition, { popAttribute, dateDataSets }) {
    const range = bodyOf(definition.filters.find((filter) => bodyOf(filter).dataSet));
    const field = range.dataSet.identifier;
    const listed = definition.filters
      .map(bodyOf)
      .filter((body) => body.in && body.displayForm.identifier.startsWith(`${field}.`));
    if (popAttribute) {
      const isWeekly =
        listed.some(({ displayForm }) => displayForm.identifier.endsWith("week")) ||
        /week/.test(range.granularity) ||
        JSON.stringify(definition.attributes).includes(`${field}.week`);
      return { field, by: isWeekly ? "INTERVAL 52 week" : "INTERVAL 1 year" };
    }
    const unit = range.granularity?.slice(9).replace("date", "day").replace("_us", "") ?? "day";
    const length = range.granularity
      ? range.to - range.from + 1
      : `('${range.to}'::DATE - '${range.from}'::DATE + 1)`;
    return { field, by: `INTERVAL (${length} * ${dateDataSets[0].periodsAgo}) ${unit}` };
  }

  /** Every measure for each combination of the attributes with these local identifiers. */
  function cellsSql(definition, ids) {
    const attributes = definition.attributes
      .map(bodyOf)
      .filter(({ localIdentifier }) => ids.includes(localIdentifier));
    const leaves = [];
    const valueOf = (id, shift) => {
      const { definition: wrapped } = definition.measures
        .map(bodyOf)
        .find(({ localIdentifier }) => localIdentifier === id);
      const body = bodyOf(wrapped);
      if (body.operator)
        return `(${OPERATORS[body.operator](...body.measureIdentifiers.map((operand) => valueOf(operand)))})`;
      if (body.measureIdentifier) return valueOf(body.measureIdentifier, shiftOf(definition, body));
      let value = `l${leaves.push(leafSql(definition, body, attributes, shift)) - 1}.v`;
      if (!shift && (body.aggregation === "count" || body.item.identifier.endsWith(".count")))
        value = `coalesce(${value}, 0)`;
      const along = attributes.find(({ displayForm }) =>
        displayForm.identifier.includes("timestamp"),
      )?.localIdentifier;
      if (body.aggregation === "runsum" && along) {
        const others = ids.filter((other) => other !== along).map((other) => `k.${other}`);
        value = `sum(${value}) OVER (PARTITION BY ${[...others, "true"]} ORDER BY k.${along} NULLS LAST)`;
      }
      return body.computeRatio ? `(${value} / nullif((${leafSql(definition, body, [])}), 0))` : value;
    };
    const values = definition.measures.map(
      ({ measure }) => `${valueOf(measure.localIdentifier)} ${measure.localIdentifier}`,
    );
    const keys = ids.length ? leaves.map((_, at) => `SELECT ${ids} FROM l${at}`).join(" UNION ") : "SELECT 1";
    return `WITH ${leaves.map((sql, at) => `l${at} AS MATERIALIZED (${sql})`)} SELECT ${[...ids.map((id) => `k.${id}`), ...values]} FROM (${keys}) k
      ${leaves.map((_, at) => `LEFT JOIN l${at} ON ${["true", ...ids.map((id) => `l${at}.${id} IS NOT DISTINCT FROM k.${id}`)].join(" AND ")}`).join(" ")}`;
  }

  function keptSql(definition) {
    const ids = definition.attributes.map(({ attribute }) => attribute.localIdentifier);
    const cells = cellsSql(definition, ids);
    const filter = definition.filters.map(bodyOf).find((body) => body.measure);
    if (!filter) return cells;
    if (filter.condition) {
      const { operator, value, from, to, treatNullValuesAs = "NULL" } = bodyOf(filter.condition);
      const test = SIGNS[operator]
        ? `${SIGNS[operator]} ${value}`
        : `${operator.replace("_", " ")} least(${from}, ${to}) AND greatest(${from}, ${to})`;
      return `FROM (${cells}) WHERE coalesce(m0, ${treatNullValuesAs}) ${test}`;
    }
    const grain = filter.attributes?.map(({ localIdentifier }) => localIdentifier) ?? ids;
    const ranked = `FROM (${cellsSql(definition, grain)}) WHERE m0 IS NOT NULL QUALIFY rank() OVER (ORDER BY m0 ${filter.operator === "TOP" ? "DESC" : "ASC"}) <= ${filter.value}`;
    return `FROM (${cells}) c SEMI JOIN (${ranked}) best ON ${grain.map((id) => `c.${id} IS NOT DISTINCT FROM best.${id}`).join(" AND ")}`;
  }

  return {
    /** Rows of `{ a0, …, m0, … }`: the cells, or with `type` that total over all but the attributes `ids`. */
    async rows(definition, type, ids) {
      const totals = definition.measures.map(
        ({ measure: { localIdentifier: id } }) => `${TOTALS[type]}(${id}) ${id}`,
      );
      const sql = !type
        ? keptSql(definition)
        : type === "nat"
          ? cellsSql(definition, ids)
          : `SELECT ${[...ids, ...totals]} FROM (${keptSql(definition)}) GROUP BY ALL`;
      return (await connection.runAndReadAll(sql)).getRowObjectsJS();
    },
    close: () => instance.closeSync(),
  };
}
