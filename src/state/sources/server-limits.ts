// Under `compute="server"` the endpoint judges by the trial limits too, or the request is refused.
import { badRequest } from "../../model/errors.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import type { Overlay } from "../../model/overlay.js";

/** The server lacks a calculated column's values, and so cannot judge a recorded process by them. */
export const isBeyondServer = ({ dataset, process }: Field): boolean =>
  Boolean(dataset!.calculated && !process!.calculated);

/** The trial limits to send, by dataset id. Undefined if there are none. */
export function limitsForServer(fields: FieldIndex | null): Overlay["limits"] | undefined {
  const tried = fields?.below ? fields.all.filter(({ dataset }) => dataset?.trial) : [];
  const unknown = tried.find(isBeyondServer);
  if (unknown) {
    const message = `With compute="server", trial limits on the calculated column "${unknown.name}" cannot judge the entries of "${unknown.process!.name}". Remove them, and give the column limits of its own.`;
    throw badRequest(message, "limits");
  }
  const recorded = tried.flatMap(({ dataset }) =>
    dataset!.calculated ? [] : [[dataset!.id, dataset!.trial]],
  );
  return recorded.length ? Object.fromEntries(recorded) : undefined;
}

/** An endpoint that knows no trial limits ignores them, and answers with the stored verdicts. */
export function confirmedReply<Reply>(reply: Reply & { limitsApplied?: boolean }): Reply {
  if (reply?.limitsApplied !== true) {
    const message = `This endpoint does not compute with trial limits. Remove them or compute="server", or use a newer "measures serve".`;
    throw badRequest(message, "limits");
  }
  delete reply.limitsApplied;
  return reply;
}
