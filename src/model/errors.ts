export type ErrorCode =
  | "BAD_REQUEST"
  | "NOT_FOUND"
  | "NO_DATA"
  | "BAD_DATA"
  | "NETWORK"
  | "UNAUTHORIZED"
  | "DATA_TOO_LARGE_TO_COMPUTE"
  | "DATA_TOO_LARGE_TO_DISPLAY"
  | "CANCELLED"
  | "UNKNOWN_ERROR";

/** Every failure we report. `part` names the attribute, field or resource at fault. */
export class MeasuresError extends Error {
  override readonly name = "MeasuresError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly part?: string,
  ) {
    super(message);
  }
}

export function toMeasuresError(error: unknown): MeasuresError {
  if (error instanceof MeasuresError) return error;
  // A file loaded on demand has its own copy of the class.
  if (error instanceof Error && error.name === "MeasuresError") {
    const { code, message, part } = error as MeasuresError;
    return new MeasuresError(code, message, part);
  }
  if (error instanceof Error && error.name === "AbortError") return cancelled();
  return new MeasuresError("UNKNOWN_ERROR", error instanceof Error ? error.message : String(error));
}

export function cancelled(): MeasuresError {
  return new MeasuresError("CANCELLED", "The request was cancelled.");
}

export function badRequest(message: string, part?: string): MeasuresError {
  return new MeasuresError("BAD_REQUEST", message, part);
}

/** Something the user should know that does not stop the work, such as dangling links. */
export interface Notice {
  /** Stable, so that a later notice on the same matter replaces this one. */
  id: string;
  message: string;
  /** It cannot be dismissed, since every figure would mislead without it. */
  isPinned?: boolean;
  /** It holds only while no keys are chosen. */
  isAboutDefaultKeys?: boolean;
  /** A failure behind it, which the host hears of as an error event. */
  error?: MeasuresError;
}
