// The flags that most studies take.
import { parseArgs } from "node:util";

/** Reads the given flags, `--seed` and `--options`, all as JSON. Other arguments pick designs by name. */
export function readFlags(defaults) {
  const all = Object.entries({ seed: 1, options: {}, ...defaults });
  const declare = (value) => (value === false ? { type: "boolean" } : { type: "string" });
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: Object.fromEntries(all.map(([name, value]) => [name, declare(value)])),
  });
  return {
    ...Object.fromEntries(all.map(([name, value]) => [name, name in values ? JSON.parse(values[name]) : value])),
    pick: (designs) =>
      Object.entries(designs).filter(([name]) => positionals.length === 0 || positionals.includes(name)),
  };
}
