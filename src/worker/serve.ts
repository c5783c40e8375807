import { MissingResources } from "../engine/plant.js";
import { cancelled, toMeasuresError } from "../model/errors.js";
import { handlers } from "./handlers.js";
import type { PageMessage, Port, WorkerMessage } from "./messages.js";
import { nextTask } from "./next-task.js";
import { Session, type RequestContext } from "./session.js";

function failure(id: number, error: unknown): WorkerMessage {
  if (error instanceof MissingResources) return { type: "missing", id, resources: error.resources };
  const { code, message, part } = toMeasuresError(error);
  return { type: "error", id, code, message, part };
}

/** The engine's end of the contract. It is the same in a worker and on the page thread. */
export function serve(port: Port<PageMessage, WorkerMessage>): void {
  const session = new Session();
  const wanted = new Set<number>();
  let turn = Promise.resolve();

  async function answer({ id, name, params }: Extract<PageMessage, { type: "request" }>): Promise<void> {
    if (!wanted.has(id)) return;
    port.postMessage({ type: "started", id }, []);
    const context: RequestContext = {
      session,
      get plant() {
        return session.plant;
      },
      async pause(progress) {
        if (progress !== undefined) port.postMessage({ type: "progress", id, progress }, []);
        await nextTask();
        if (!wanted.has(id)) throw cancelled();
      },
    };
    try {
      const handler = handlers[name] as (context: RequestContext, params: unknown) => unknown;
      port.postMessage({ type: "result", id, result: await handler(context, params) }, []);
    } catch (error) {
      port.postMessage(failure(id, error), []);
    } finally {
      wanted.delete(id);
    }
  }

  port.onmessage = ({ data }) => {
    if (data.type === "cancel") {
      wanted.delete(data.id);
    } else if (data.type === "close") {
      wanted.clear();
      session.onClose?.();
    } else {
      wanted.add(data.id);
      // Requests start in order, each a task after the last, so one cancelled while it waited never runs.
      turn = turn.then(nextTask).then(() => void answer(data));
    }
  };
  port.postMessage({ type: "ready" }, []);
}
