/** The stable codes of a {@link GemsError}. */
export type ErrorCode =
  | "bad_option"
  | "unknown_column"
  | "bad_data"
  | "bad_file"
  | "bad_result"
  | "too_large"
  | "no_fit"
  | "load_failed"
  | "disposed"
  | "internal";

/** A failure whose message names the cause and the remedy. */
export class GemsError extends Error {
  override name = "GemsError";
  /** What kind of failure this is. Codes are stable; messages may be reworded. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** @internal The text of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
