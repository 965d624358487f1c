// Sorts the arguments into a command, a file and the texts given for each flag.

import { quote, suggest } from "../check/messages.ts";
import type { GemsError } from "../errors.ts";
import { type Command, FLAGS, type Flag, kebab, usageError } from "./flags.ts";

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
