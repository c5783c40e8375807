// What a page and its workers hold, read through the DevTools protocol after a full collection.

async function heapOf(send) {
  for (let round = 0; round < 2; round++) await send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize = 0 } = await send("Runtime.getHeapUsage");
  return usedSize + backingStorageSize;
}

async function workerHeap(devtools, targetId) {
  const { sessionId } = await devtools.send("Target.attachToTarget", { targetId, flatten: false });
  const waiting = [];
  devtools.on("Target.receivedMessageFromTarget", (event) => {
    const { id, result } = JSON.parse(event.message);
    if (event.sessionId === sessionId) waiting[id - 1]?.(result);
  });
  const send = (method) =>
    new Promise((resolve, reject) => {
      const message = JSON.stringify({ id: waiting.push(resolve), method });
      devtools.send("Target.sendMessageToTarget", { sessionId, message }).catch(reject);
    });
  const bytes = await heapOf(send);
  await devtools.send("Target.detachFromTarget", { sessionId });
  return bytes;
}

/** Bytes count the JavaScript heap and typed arrays. */
export async function memoryOf(page) {
  const devtools = await page.context().newCDPSession(page);
  const pageBytes = await heapOf((method) => devtools.send(method));
  const { nodes, jsEventListeners: listeners } = await devtools.send("Memory.getDOMCounters");
  const { targetInfos } = await devtools.send("Target.getTargets");
  const urls = page.workers().map((worker) => worker.url());
  let workerBytes = 0;
  for (const { type, url, targetId } of targetInfos)
    if (type === "worker" && urls.includes(url)) workerBytes += await workerHeap(devtools, targetId);
  await devtools.detach();
  return { pageBytes, workerBytes, nodes, listeners, workers: urls.length };
}

/** The bytes of the page's objects, strings and typed arrays: its heap without compiled code and DevTools' own records. */
export async function dataBytesOf(page) {
  const devtools = await page.context().newCDPSession(page);
  const chunks = [];
  devtools.on("HeapProfiler.addHeapSnapshotChunk", ({ chunk }) => chunks.push(chunk));
  await devtools.send("HeapProfiler.takeHeapSnapshot");
  await devtools.detach();
  const { snapshot, nodes, strings } = JSON.parse(chunks.join(""));
  const {
    node_fields: fields,
    node_types: [types],
  } = snapshot.meta;
  const [type, name, size] = ["type", "name", "self_size"].map((field) => fields.indexOf(field));
  let bytes = 0;
  for (let at = 0; at < nodes.length; at += fields.length) {
    const kind = types[nodes[at + type]];
    const counts =
      kind === "native" ? strings[nodes[at + name]].includes("JSArrayBufferData") : kind !== "code";
    if (counts) bytes += nodes[at + size];
  }
  return bytes;
}
