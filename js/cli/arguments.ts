// Sorts the arguments into a command, its files and the texts given for each flag.

import { quote, suggest } from "../check/messages.ts";
import type { GemsError } from "../errors.ts";
import { COMMANDS, type Command, type Flag, flagsOf, kebab, usageError } from "./flags.ts";

export interface Invocation {
  command: Command;
  /** The saved result and the table, for a command that takes them. */
  files: { RESULT?: string; FILE?: string };
  /** The texts given for each flag, in order. A switch has "true" or "false". */
  given: Map<Flag, string[]>;
}

const NAMES = Object.keys(COMMANDS) as Command[];

/**
 * Written out because util.parseArgs takes no value that starts with a dash (--missing -99)
 * and, in Node 20, no --no- form.
 */
export function parseArguments(args: readonly string[]): Invocation {
  const command = NAMES.find((name) => name === args[0]);
  if (command === undefined) {
    const found = args.length === 0 ? "Name a command." : `There is no command ${quote(args[0])}.`;
    throw usageError(
      `${found} The commands are ${NAMES.join(", ")}; start with gems ggm FILE or gems glm FILE --response NAME.`,
    );
  }
  const known = new Map(flagsOf(command).map((flag) => [`--${kebab(flag.option)}`, flag]));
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
    if (earlier.length > 0 && ["word", "number", "switch"].includes(found.kind))
      throw usageError(`Flag ${name} is given twice. Give it once.`);
    given.set(found, [...earlier, text]);
  }
  return { command, files: nameFiles(command, files), given };
}

function nameFiles(command: Command, files: string[]): Invocation["files"] {
  const { operands } = COMMANDS[command];
  const wanted = operands.length === 1 ? "one file" : "two files";
  if (files.length > operands.length) {
    throw usageError(`Give ${wanted}, not ${files.map(quote).join(" and ")}. Join the names in a list with commas.`);
  }
  if (files.length < operands.length) {
    const result = operands[0] === "RESULT" ? " RESULT is the output of gems ggm or gems glm with --json." : "";
    throw usageError(
      `Name ${operands.length === 1 ? "a file" : wanted}, or - for standard input: gems ${command} ${operands.join(" ")}.${result}`,
    );
  }
  return Object.fromEntries(operands.map((operand, i) => [operand, files[i]]));
}

function unknownFlag(name: string, command: Command, known: string[]): GemsError {
  const bare = name.replace(/^--(?:no-)?/, "");
  const owners = NAMES.filter((other) => flagsOf(other).some(({ option }) => kebab(option) === bare));
  if (owners.length > 0 && !owners.includes(command)) {
    return usageError(`Flag ${name} belongs to gems ${owners.join(", ")}, not gems ${command}.`);
  }
  return usageError(`There is no flag ${quote(name)}. ${suggest(name, known)}`);
}
