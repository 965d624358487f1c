// The flags of the command line.

import { GemsError } from "../errors.ts";

export type Command = "ggm" | "glm";

export interface Flag {
  /** The option's name; the flag is its kebab-case form. */
  option: string;
  kind: "word" | "number" | "switch" | "list" | "pairs";
  /** Stands for the value in the help; for a switch, the prefix shown. */
  value: string;
  help: string;
}

const flag = (option: string, kind: Flag["kind"], value: string, help: string): Flag => ({ option, kind, value, help });

export const FLAGS = {
  ggm: [
    flag("search", "word", "NAME", "refine (default), path or exhaustive"),
    flag("method", "word", "NAME", "gems (default), missglasso or mglasso"),
    flag("graph", "pairs", "A:B,C:D", "fit exactly these edges, with no search"),
    flag("keep", "pairs", "A:B,C:D", "pairs that must be edges"),
    flag("forbid", "pairs", "A:B,C:D", "pairs that must not be edges"),
    flag("transform", "word", "NAME", "none (default), or rank for skewed or ordinal columns"),
  ],
  glm: [
    flag("response", "word", "NAME", "the column to explain (required)"),
    flag("family", "word", "NAME", "binomial, gaussian or poisson (default: from the response)"),
    flag("categorical", "list", "A,B", "numeric columns that are codes"),
    flag("keep", "list", "A,B", "predictors that stay in the model"),
    flag("select", "switch", "no-", "fit all predictors, with no search"),
    flag("method", "word", "NAME", "gems (default) or imputation"),
    flag("draws", "number", "N", "most combinations of missing levels summed before sampling"),
    flag("seed", "number", "N", "seed of the draws"),
  ],
  fit: [
    flag("columns", "list", "A,B", "use only these columns"),
    flag("exclude", "list", "A,B", "leave these columns out"),
    flag("criterion", "word", "NAME", "ebic (default), bic or aic"),
    flag("gamma", "number", "X", "weight of the extended BIC; larger gives smaller models"),
    flag("maxIterations", "number", "N", "most iterations of the outer loop"),
    flag("tolerance", "number", "X", "fall of the criterion that counts as none"),
  ],
  read: [
    flag("missing", "list", "-99,X", "more codes for a missing value"),
    flag("delimiter", "word", "CHAR", "separator of fields: a character, tab, space, comma or semicolon"),
    flag("decimal", "word", "CHAR", "decimal mark: . or ,"),
    flag("encoding", "word", "NAME", "text encoding, such as windows-1251"),
    flag("header", "switch", "[no-]", "whether the first row holds the column names"),
    flag("sheet", "word", "NAME", "sheet of a workbook, by name or by position from 1"),
  ],
  output: [
    flag("json", "switch", "", "print the whole result as JSON"),
    flag("csv", "switch", "", "print the edges or coefficients as CSV"),
    flag("help", "switch", "", "show this help (also -h)"),
    flag("version", "switch", "", "show the version"),
  ],
};

export function kebab(option: string): string {
  return option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function usageError(message: string): GemsError {
  return new GemsError("bad_option", message);
}
