import type { CaseDropBootstrap, NetworkBootstrap, RegressionBootstrap } from "../calls/bootstrap.types.ts";
import type { Comparison } from "../calls/compare.types.ts";
import type { Validation } from "../calls/validate.types.ts";

type Bootstrap = NetworkBootstrap | CaseDropBootstrap | RegressionBootstrap;

/** Options of `report`. */
export interface ReportOptions {
  /** The result's `bootstrap`, or for a network an array with one of each type. */
  bootstrap?: Bootstrap | readonly Bootstrap[];
  /** What `validate` gave for this regression. */
  validation?: Validation;
  /** What `compare` gave for this network. */
  comparison?: Comparison;
  /** `"markdown"` (the default), or `"html"` for a fragment of a page. */
  format?: "markdown" | "html";
  /** The text to show for some columns. */
  labels?: Readonly<Record<string, string>>;
}
