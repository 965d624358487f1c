// Checks an object of options against a rule for each name.

import { GemsError } from "../errors.ts";
import { show } from "./messages.ts";
import { nearest } from "./nearest.ts";

/** A test of a value, and what to use when it fails. */
export type Rule = readonly [accepts: (value: unknown) => boolean, wanted: string];
export type Rules<Options> = Record<keyof Options, Rule>;

export const isText = (value: unknown) => typeof value === "string";
export const isListOf = (value: unknown, accepts: Rule[0]): value is unknown[] =>
  Array.isArray(value) && Array.from(value).every(accepts);
/** Whether a value is an object of lists, such as one list for each named column. */
export const isListsByName = (value: unknown, accepts: Rule[0]) =>
  Object.prototype.toString.call(value) === "[object Object]" &&
  Object.values(value as object).every((list) => isListOf(list, accepts));

export const trueOrFalse: Rule = [(value) => typeof value === "boolean", "true or false"];

export function whole(least: number, most: number): Rule {
  return [
    (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
    `a whole number from ${least} to ${most}`,
  ];
}

export function oneOf(...choices: string[]): Rule {
  const quoted = choices.map((choice) => `"${choice}"`);
  return [(value) => choices.includes(value as string), `${quoted.slice(0, -1).join(", ")} or ${quoted.at(-1)}`];
}

/** Returns the options that are set, having checked each. `null` and `undefined` ask for the default. */
export function checkOptions<Options>(caller: string, options: unknown, rules: Rules<Options>): Partial<Options> {
  if (options == null) return {};
  if (Object.prototype.toString.call(options) !== "[object Object]") {
    throw new GemsError("bad_option", `The options of ${caller} are ${show(options)}. Use an object of named options.`);
  }
  const known = Object.keys(rules);
  const checked: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) {
      const guess = nearest(name, known);
      const remedy = guess ? `Did you mean "${guess}"?` : `Its options are ${known.join(", ")}.`;
      throw new GemsError("bad_option", `${caller} has no option ${show(name)}. ${remedy}`);
    }
    if (value == null) continue;
    const [accepts, wanted] = rules[name as keyof Options];
    if (!accepts(value)) throw new GemsError("bad_option", `Option ${name} is ${show(value)}. Use ${wanted}.`);
    checked[name] = copyLists(value);
  }
  return checked as Partial<Options>;
}

/** Later changes by the caller must not reach a call that is waiting its turn. */
function copyLists(value: unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, copyLists);
  if (Object.getPrototypeOf(value ?? 0) !== Object.prototype || !isListsByName(value, () => true)) return value;
  return Object.fromEntries(Object.entries(value as object).map(([name, list]) => [name, copyLists(list)]));
}
