// The store and the protocol client in Node, with the engine on the same thread and no cache.
import { Http } from "../../src/source/http/client.js";
import { readRoutes } from "../../src/source/protocol/routes.js";
import { readUnits } from "../../src/state/read-units.js";
import { EndpointSource } from "../../src/state/sources/endpoint-source.js";
import { MeasuresStore } from "../../src/state/store.js";
import { digest, factoryWithIds, faultyServer } from "../support/faulty-server.js";
import { UTC } from "../support/plant.js";

export async function serverFor(t, options = {}, fixture = factoryWithIds()) {
  const server = await faultyServer(fixture, options);
  t.after(() => server.close());
  return server;
}

export function connect(t, endpoint, { keys = "max-rpm, weight", routes, catalog, ...http } = {}) {
  const store = new MeasuresStore();
  const settings = { timeout: 20, retries: 0, parallel: 6, ...http };
  const options = { routes: readRoutes(routes), catalog, cacheScope: "", noCache: true };
  const create = (host) =>
    new EndpointSource(host, new Http(new URL(endpoint), () => settings, host.signal), options);
  store.choose({ keys });
  store.configure({ source: { identity: [endpoint], create }, settings: UTC });
  t.after(() => store.configure({ source: null, settings: UTC }));
  return {
    store,
    units: (limit = 1000) => readUnits(store, 0, limit),
    read: async () => digest(await readUnits(store, 0, 1000)),
    notices: async () => (
      await store.pending.settled(),
      store.state.notices.map(({ message }) => message).join("\n")
    ),
    /** The first failure, once all has come to rest. */
    async failure() {
      await store.pending.settled();
      return store.state.error ?? [...store.state.resources.values()].find(({ error }) => error)?.error;
    },
  };
}
