import type { FastifyInstance } from "fastify";
import {
  computeElements,
  computeExecution,
  describeExecution,
  readWindow,
  type ElementsRequest,
  type ResultLayout,
} from "../../engine/execution/execute.js";
import { MeasuresError } from "../../model/errors.js";
import type { DefinitionInput } from "../../model/execution/definition.js";
import { readAttribute } from "../../model/execution/items.js";
import { listOf, maybe, objectAt } from "../../model/execution/json.js";
import { readOutline } from "../../model/execution/outline.js";
import type { ExecutionDescription } from "../../model/execution/result.js";
import { runInDatabase } from "../query/batch.js";
import { readCommon, withLimitsConfirmed } from "./bodies.js";
import type { EndpointContext } from "./context.js";
import { Recent } from "./recent.js";
import { digest } from "./tokens.js";

const KEPT_FACTS = 2_000_000;
/** What even the smallest result counts as, so that their number is bounded too. */
const LEAST_FACTS = 10_000;
const KEPT_MS = 10 * 60_000;
const CELLS_PER_RESULT_ROW = 4;

function checkWindow({ axes }: ResultLayout, size: unknown, limit: number): void {
  const sizes = Array.isArray(size) ? size : [];
  const cells = axes.reduce(
    (product, { length }, index) => product * Math.min(length, sizes[index] ?? length),
    1,
  );
  if (!(cells > limit)) return;
  const message = `A reply may have ${limit.toLocaleString("en-US")} cells. Read the result in windows, or filter it.`;
  throw new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message, "size");
}

export function addExecutionRoutes(app: FastifyInstance, endpoint: EndpointContext): void {
  const { bodyBytes: bodyLimit, resultRows } = endpoint.limits;
  const results = new Recent<{ description: ExecutionDescription; layout: ResultLayout }>(
    KEPT_FACTS,
    KEPT_MS,
  );

  app.post("/executions", { bodyLimit }, async (request, reply) => {
    const { offset, size, ...body } = objectAt(request.body, "The body");
    // Windows with one `snapshot` come from one computation, so scrolling is quick and its figures agree.
    const key = body.snapshot === undefined ? undefined : digest(JSON.stringify(body)).toString("base64");
    let result = key ? results.get(key) : undefined;
    if (!result) {
      result = await endpoint.read(reply, async (reading) => {
        const { context, scope, now } = readCommon(reading, body, resultRows);
        const execution = {
          definition: objectAt(body.definition, "definition") as DefinitionInput,
          scope,
          now,
          notes: body.notes === true,
          outline: maybe(body.outline, readOutline),
        };
        const description = describeExecution(context.plant, execution);
        return {
          description,
          layout: await runInDatabase(context, computeExecution(context.plant, execution), scope),
        };
      });
      if (key) results.set(key, result, LEAST_FACTS + result.layout.cells.facts.length);
    }
    checkWindow(result.layout, size, resultRows * CELLS_PER_RESULT_ROW);
    // JSON writes an infinite size as null.
    const sizes = Array.isArray(size) ? size.map((count) => count ?? Infinity) : size;
    const window = readWindow(result.layout, offset as number[], sizes as number[]);
    return withLimitsConfirmed(body, { ...result.description, ...window });
  });

  app.post("/elements", { bodyLimit }, (request, reply) => {
    const body = objectAt(request.body, "The body");
    return endpoint.read(reply, async (reading) => {
      const { context, scope, now } = readCommon(reading, body, resultRows);
      const { fields } = context.plant;
      const { reference, kind, period } = fields.get(
        readAttribute(fields, body.field).attribute.displayForm.identifier,
      );
      const literal = String(body.search ?? "").trim();
      // Searching in the database finds a serial number among more of them than a result may hold.
      const search = { matchAttributeFilter: { label: reference, operator: "contains", literal } };
      const filters = [
        ...listOf(body.filters, "filters"),
        ...(literal && kind === "text" && !period ? [search] : []),
      ];
      const elements = { ...body, limit: body.limit === null ? Infinity : body.limit, filters, scope, now };
      const page = await runInDatabase(
        context,
        computeElements(context.plant, elements as ElementsRequest),
        scope,
      );
      return withLimitsConfirmed(body, page);
    });
  });
}
