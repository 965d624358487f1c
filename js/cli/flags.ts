// The flags of the command line, and what the arguments ask for.

import { GemsError } from "../errors.ts";
import { quote, suggest } from "../messages.ts";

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
    flag("draws", "number", "N", "Monte Carlo draws for each incomplete row"),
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
    flag("delimiter", "word", "CHAR", "separator of fields: a character, tab or space"),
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

export interface Invocation {
  command: Command;
  file: string | undefined;
  /** The texts given for each flag, in order. A switch has "true" or "false". */
  given: Map<Flag, string[]>;
}

/**
 * Written out because util.parseArgs takes no value that starts with a dash (--missing -99)
 * and, in Node 20, no --no- form.
 */
export function parseArguments(args: readonly string[]): Invocation {
  const command = (["ggm", "glm"] as const).find((name) => name === args[0]);
  if (command === undefined) {
    const found = args.length === 0 ? "Name a command." : `There is no command ${quote(args[0])}.`;
    throw usageError(`${found} Use gems ggm FILE or gems glm FILE --response NAME.`);
  }
  const known = new Map(
    [...FLAGS[command], ...FLAGS.fit, ...FLAGS.read, ...FLAGS.output].map((f) => [`--${kebab(f.option)}`, f]),
  );
  const files: string[] = [];
  const given = new Map<Flag, string[]>();
  for (let i = 1; i < args.length; i++) {
    if (args[i] === "--") {
      files.push(...args.slice(i + 1));
      break;
    }
    if (args[i] === "-" || !args[i].startsWith("-")) {
      files.push(args[i]);
      continue;
    }
    const [name, attached] = args[i].split(/=(.*)/s) as [string, string?];
    const negated = known.get(name.replace(/^--no-/, "--"));
    const found = known.get(name) ?? (negated?.kind === "switch" && attached === undefined ? negated : undefined);
    if (found === undefined) throw unknownFlag(name, command, [...known.keys()]);
    let text = attached;
    if (found.kind === "switch") {
      text ??= known.has(name) ? (/^(?:true|false)$/.test(args[i + 1]) ? args[++i] : "true") : "false";
    } else if (text === undefined && !/^--[a-z]/.test(args[i + 1])) text = args[++i];
    if (text === undefined) throw usageError(`Flag ${name} needs a value: ${name} ${found.value}.`);
    const earlier = given.get(found) ?? [];
    if (earlier.length > 0 && found.kind !== "list" && found.kind !== "pairs")
      throw usageError(`Flag ${name} is given twice. Give it once.`);
    given.set(found, [...earlier, text]);
  }
  if (files.length > 1)
    throw usageError(`Give one file, not ${files.map(quote).join(" and ")}. Join the names in a list with commas.`);
  return { command, file: files[0], given };
}

function unknownFlag(name: string, command: Command, known: string[]): GemsError {
  const other = command === "ggm" ? "glm" : "ggm";
  if (FLAGS[other].some(({ option }) => name.replace(/^--(?:no-)?/, "") === kebab(option))) {
    return usageError(`Flag ${name} belongs to gems ${other}, not gems ${command}.`);
  }
  return usageError(`There is no flag ${quote(name)}. ${suggest(name, known)}`);
}

/** Turns the texts given for some flags into options. A column's own commas and colons do not split its name. */
export function toOptions(
  flags: Flag[],
  given: Invocation["given"],
  columns: readonly string[] = [],
): Record<string, unknown> {
  const names = new Set(columns);
  const isPair = (text: string) => splitPair(text, names).every((name) => names.has(name));
  const options: Record<string, unknown> = {};
  for (const found of flags) {
    const texts = given.get(found);
    if (texts === undefined) continue;
    const wrong = (text: string, wanted: string) =>
      usageError(`Flag --${kebab(found.option)} is ${quote(text)}. Use ${wanted}.`);
    const [text] = texts;
    let value: unknown = text;
    if (found.kind === "number") {
      value = Number(text);
      if (text.trim() === "" || !Number.isFinite(value)) throw wrong(text, "a number");
    } else if (found.kind === "switch") {
      if (text !== "true" && text !== "false") throw wrong(text, "true or false");
      value = text === "true";
    } else if (found.kind === "list") {
      value = texts.flatMap((list) => splitList(list, (item) => names.has(item)));
    } else if (found.kind === "pairs") {
      value = texts
        .flatMap((list) => splitList(list, isPair))
        .map((item) => {
          if (!item.includes(":")) throw wrong(item, "pairs of columns, such as age:weight,height:weight");
          return splitPair(item, names);
        });
    }
    options[found.option] = value;
  }
  return options;
}

/** The most commas that one name may hold. */
const MOST_COMMAS = 20;

function splitList(list: string, isItem: (text: string) => boolean): string[] {
  const pieces = list.split(",");
  const items: string[] = [];
  for (let start = 0; start < pieces.length; ) {
    let end = Math.min(pieces.length, start + MOST_COMMAS);
    while (end > start + 1 && !isItem(pieces.slice(start, end).join(",").trim())) end--;
    items.push(pieces.slice(start, end).join(",").trim());
    start = end;
  }
  return items.filter((item) => item !== "");
}

function splitPair(text: string, names: Set<string>): string[] {
  const splits = [...text.matchAll(/:/g)].map(({ index }) => [
    text.slice(0, index).trim(),
    text.slice(index + 1).trim(),
  ]);
  return splits.find((pair) => pair.every((name) => names.has(name))) ?? splits[0] ?? [text, ""];
}
