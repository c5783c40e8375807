export interface Limits {
  /** Of a request's body. */
  bodyBytes: number;
  /** Rows in a page. The first page has at most 10,000, so that progress shows early. */
  pageRows: number;
  /** Groups in the answer to one aggregation. */
  resultRows: number;
  /** Units of the rows' component in a slice. */
  sliceUnits: number;
  /** From one address; 0 is no limit. */
  requestsPerMinute: number;
  /** For one request, waiting for a connection included. */
  querySeconds: number;
}

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 1_000_000,
  pageRows: 100_000,
  resultRows: 500_000,
  sliceUnits: 20_000,
  requestsPerMinute: 6000,
  querySeconds: 60,
};
