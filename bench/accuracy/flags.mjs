// The flags that most studies take.
import { parseArgs } from "node:util";

/** Reads flags, such as `--runs 20`, given their defaults. Each value is JSON. Other words are `names`. */
export function readFlags(defaults) {
  const type = (value) => ({ type: value === false ? "boolean" : "string" });
  const options = Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, type(value)]));
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const given = Object.entries(values).map(([name, value]) => [name, JSON.parse(value)]);
  return { ...defaults, ...Object.fromEntries(given), names: positionals };
}
