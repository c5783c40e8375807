/** How many rows a scope keeps on the server. */
export interface SliceCount {
  count: number;
  /** Rows without any scope. */
  total: number;
  /** The most rows that a slice may have. Past it, the slice holds none of them. */
  limit: number;
  /** The terms of a list of serial numbers that are no unit's. */
  unknownSerials: string[];
}

/** What `POST slices` answers. */
export interface SliceReply extends SliceCount {
  /** The value of `?slice=` for every resource. */
  slice: string;
  /** Equal for two slices of the same units. */
  fingerprint: string;
}
