// The flags of the command line.

import { GemsError } from "../errors.ts";

export interface Flag {
  /** The option's name; the flag is its kebab-case form. */
  option: string;
  /** "lists" is a list for a column, and "texts" a text for one. They and the other plurals may be repeated. */
  kind: "word" | "number" | "switch" | "list" | "pairs" | "lists" | "texts" | "files";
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
    flag("transform", "word", "NAME", "none (default), rank (skewed numbers) or latent (ordinal, yes/no)"),
  ],
  glm: [
    flag("response", "word", "NAME", "the column to explain (required)"),
    flag("family", "word", "NAME", "binomial, gaussian, poisson, negbin, ordinal or multinomial"),
    flag("event", "word", "VALUE", "the value of a two-valued response to model"),
    flag("exposure", "word", "NAME", "column whose logarithm is the offset of a count"),
    flag("cluster", "word", "NAME", "column that says which rows belong together"),
    flag("categorical", "list", "A,B", "numeric columns that are codes"),
    flag("keep", "list", "A,B", "predictors that stay in the model"),
    flag("select", "switch", "no-", "fit all predictors, with no search"),
    flag("method", "word", "NAME", "gems (default), forest or imputation"),
    flag("draws", "number", "N", "most combinations of missing levels summed before sampling"),
    flag("seed", "number", "N", "seed of the draws"),
  ],
  fit: [
    flag("columns", "list", "A,B", "use only these columns"),
    flag("exclude", "list", "A,B", "leave these columns out"),
    flag("levels", "lists", "A=X,Y", "a column's levels in order, the reference first"),
    flag("shrink", "switch", "", "pull estimates toward zero as far as the data warrant"),
    flag("criterion", "word", "NAME", "ebic (default), bic or aic"),
    flag("gamma", "number", "X", "weight of the extended BIC; larger gives smaller models"),
    flag("maxIterations", "number", "N", "most iterations of the outer loop"),
    flag("tolerance", "number", "X", "fall of the criterion that counts as none"),
  ],
  bootstrap: [
    flag("type", "word", "NAME", "nonparametric (default), or cases to drop rows from a network"),
    flag("resamples", "number", "N", "how many resamples (default 200; 500 for cases)"),
  ],
  compare: [
    flag("by", "word", "NAME", "the column that holds the two groups (required)"),
    flag("resamples", "number", "N", "how many permutations (default 1000)"),
  ],
  validate: [
    flag("folds", "number", "N", "how many folds (default 10)"),
    flag("repeats", "number", "N", "how many times to split the rows (default 1)"),
  ],
  resample: [
    flag("seed", "number", "N", "seed of the resampling"),
    flag("workers", "number", "N", "how many threads share the work"),
  ],
  impute: [
    flag("draws", "number", "N", "this many random completions, numbered in the column .imp"),
    flag("refit", "switch", "", "refit to a resample before each draw, for Rubin's rules"),
    flag("seed", "number", "N", "seed of the draws"),
    flag("workers", "number", "N", "how many threads share the refits"),
  ],
  report: [
    flag("bootstrap", "files", "JSON", "the output of gems bootstrap --json; one of each type"),
    flag("validation", "word", "JSON", "the output of gems validate --json"),
    flag("comparison", "word", "JSON", "the output of gems compare --json"),
    flag("labels", "texts", "A=TEXT", "the text to show for a column"),
    flag("format", "word", "NAME", "markdown (default) or html"),
  ],
  read: [
    flag("missing", "list", "-99,X", "more codes for a missing value; A=7,9 for one column"),
    flag("literal", "list", "NA,X", "spellings that are not missing"),
    flag("skip", "number", "N", "lines above the header"),
    flag("transpose", "switch", "", "the variables are in rows"),
    flag("delimiter", "word", "CHAR", "separator of fields: a character, tab, space, comma or semicolon"),
    flag("decimal", "word", "CHAR", "decimal mark: . or ,"),
    flag("encoding", "word", "NAME", "text encoding, such as windows-1251"),
    flag("header", "switch", "[no-]", "whether the first row holds the column names"),
    flag("sheet", "word", "NAME", "sheet of a workbook, by name or by position from 1"),
  ],
  output: [
    flag("json", "switch", "", "print the whole result as JSON"),
    flag("csv", "switch", "", "print the main table as CSV"),
  ],
  about: [flag("help", "switch", "", "show this help (also -h)"), flag("version", "switch", "", "show the version")],
};

/** Each command's operands, and the flags of the call that it makes. */
export const COMMANDS = {
  ggm: { operands: ["FILE"], flags: [...FLAGS.ggm, ...FLAGS.fit] },
  glm: { operands: ["FILE"], flags: [...FLAGS.glm, ...FLAGS.fit] },
  bootstrap: { operands: ["RESULT", "FILE"], flags: [...FLAGS.bootstrap, ...FLAGS.resample] },
  compare: { operands: ["RESULT", "FILE"], flags: [...FLAGS.compare, ...FLAGS.resample] },
  validate: { operands: ["RESULT", "FILE"], flags: [...FLAGS.validate, ...FLAGS.resample] },
  predict: { operands: ["RESULT", "FILE"], flags: [] },
  impute: { operands: ["RESULT", "FILE"], flags: FLAGS.impute },
  report: { operands: ["RESULT"], flags: FLAGS.report },
};

export type Command = keyof typeof COMMANDS;

export function flagsOf(command: Command): Flag[] {
  const { operands, flags } = COMMANDS[command];
  return [...flags, ...(operands.includes("FILE") ? [...FLAGS.read, ...FLAGS.output] : []), ...FLAGS.about];
}

export function kebab(option: string): string {
  return option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function usageError(message: string): GemsError {
  return new GemsError("bad_option", message);
}
