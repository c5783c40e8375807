export interface Limits {
  /** Bytes in a request's body. */
  bodyBytes: number;
  /** Rows in a page. The first page has at most 10,000, so that progress shows early. */
  pageRows: number;
  /** Groups in the answer to one aggregation. */
  resultRows: number;
  /** Units of the rows' component in a slice. */
  sliceUnits: number;
  /** Requests from one address. 0 means no limit. */
  requestsPerMinute: number;
  /** The time for one request, including its wait for a connection. */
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
