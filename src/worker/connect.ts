import { loadEngine, workerScript } from "./engine-code.js";
import type { PageMessage, Port, WorkerMessage } from "./messages.js";

export interface Connection {
  port: Port<WorkerMessage, PageMessage>;
  close(): void;
}

function startWorker(workerUrl: string | undefined, onDeath: () => void): Promise<Connection> {
  return new Promise((resolve, reject) => {
    const script = workerUrl ? undefined : workerScript();
    // A blob has the page's origin, wherever the bundle came from.
    const url = script ? URL.createObjectURL(new Blob([script], { type: "text/javascript" })) : workerUrl;
    if (!url) throw new Error("There is no worker script.");
    const worker = new Worker(url);
    if (script) URL.revokeObjectURL(url);
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      reject(new Error("The worker did not start."));
    };
    worker.onmessage = () => {
      worker.onerror = (event) => {
        event.preventDefault();
        onDeath();
      };
      resolve({ port: worker, close: () => worker.terminate() });
    };
  });
}

async function startOnPage(): Promise<Connection> {
  const { serve } = await loadEngine();
  const { port1, port2 } = new MessageChannel();
  serve(port2);
  return { port: port1, close: () => port1.close() };
}

/** Starts the engine in a worker, or on the page thread where no worker can start. */
export function connect(workerUrl: string | undefined, onDeath: () => void): Promise<Connection> {
  return startWorker(workerUrl, onDeath).catch(startOnPage);
}
