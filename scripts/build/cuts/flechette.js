/**
 * src/source/protocol reads Arrow of every type, with one option. The others ask for GeoJSON, dates, maps and proxies.
 *
 * @type {import("../trim.js").Cuts}
 */
export const flechetteCuts = {
  library: "@uwdata/flechette",
  version: "2.8.1",
  adapterSays: ["tableFromIPC(buffer, { useBigInt: true })"],
  adapterLacks: "useBigIntTimestamp useDate useDecimalInt useGeoJSON useMap useProxy",
  removed: { Table: "selectAt select toColumns toArray" },
  texts: {
    "const { useBigInt, useBigIntTimestamp, useDate, useDecimalInt, useGeoJSON, useMap, useProxy } = options;":
      "const useBigInt = true, useBigIntTimestamp = false, useDate = false, useDecimalInt = false, useMap = false, useProxy = false;",
    "const ext = useGeoJSON ? metadata?.get('ARROW:extension:name') : null;": "const ext = null;",
    "useProxy ? proxyFactory : objectFactory": "objectFactory",
  },
  bodies: { wrap: "return BaseClass;" },
};
