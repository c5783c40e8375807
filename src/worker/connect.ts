import { serveOnPage, workerScript } from "./engine-script.js";
import type { PageMessage, Port, WorkerMessage } from "./messages.js";

export interface Connection {
  port: Port<WorkerMessage, PageMessage>;
  isWorker: boolean;
  close(): void;
}

/** A wrong `worker-url` may load without an error and never send the ready message. */
const START_TIMEOUT_MS = 15_000;

interface ScriptPolicy {
  createScriptURL(url: string): string;
}
interface TrustedTypes {
  createPolicy(name: string, rules: ScriptPolicy): ScriptPolicy;
}

let policy: ScriptPolicy | null | undefined;

/** Under Trusted Types a policy must approve a worker's URL. Ours approves the page's own origin only. */
function trusted(url: string): string {
  if (policy === undefined) {
    policy = null;
    const createScriptURL = (given: string): string => {
      const isHttp = /^(blob:)?https?:/.test(new URL(given, document.baseURI).href);
      if (isHttp ? new URL(given, document.baseURI).origin === location.origin : given.startsWith("blob:"))
        return given;
      throw new TypeError("A worker must come from the page's origin.");
    };
    try {
      const { trustedTypes } = globalThis as { trustedTypes?: TrustedTypes };
      policy = trustedTypes?.createPolicy("measures-elements", { createScriptURL }) ?? null;
    } catch {
      // The page lists other policies. It may still have a default one.
    }
  }
  // The host may have passed a TrustedScriptURL, which is approved already.
  return policy && typeof url === "string" ? policy.createScriptURL(url) : url;
}

function startWorker(workerUrl: string | undefined, onDeath: () => void): Promise<Connection> {
  let blobUrl: string | undefined;
  let timer: ReturnType<typeof setTimeout>;
  const starting = new Promise<Connection>((resolve, reject) => {
    const script = workerUrl ? undefined : workerScript();
    // A blob has the page's origin, wherever the bundle came from.
    if (script) blobUrl = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    const url = blobUrl ?? workerUrl;
    if (!url) throw new Error("There is no worker script.");
    const worker = new Worker(trusted(url));
    const giveUp = (event?: Event): void => {
      event?.preventDefault();
      worker.terminate();
      reject(new Error("The worker did not start."));
    };
    timer = setTimeout(giveUp, START_TIMEOUT_MS);
    worker.onerror = giveUp;
    worker.onmessage = ({ data }) => {
      if (data?.type !== "ready") return giveUp();
      const died = (event: Event): void => {
        event.preventDefault();
        onDeath();
      };
      worker.onerror = died;
      worker.onmessageerror = died;
      resolve({ port: worker, isWorker: true, close: () => worker.terminate() });
    };
  });
  return starting.finally(() => {
    clearTimeout(timer);
    if (blobUrl) URL.revokeObjectURL(blobUrl);
  });
}

async function startOnPage(): Promise<Connection> {
  const { port1, port2 } = new MessageChannel();
  await serveOnPage(port2);
  const close = (): void => {
    port1.postMessage({ type: "close" } satisfies PageMessage);
    port1.close();
  };
  return { port: port1, isWorker: false, close };
}

/** Starts the engine in a worker, or on the page thread where no worker can start. */
export function connect(workerUrl: string | undefined, onDeath: () => void): Promise<Connection> {
  return startWorker(workerUrl, onDeath).catch(startOnPage);
}
