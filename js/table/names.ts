import type { Warning } from "../types.ts";
import { quote, some, warning } from "./messages.ts";

/** Tells repeated names apart: the second "age" becomes "age_2". */
export function distinctNames(names: readonly string[], warnings: Warning[]): string[] {
  const taken = new Set(names);
  if (taken.size === names.length) return [...names];
  const copies = new Map<string, number>();
  const renamed: string[] = [];
  const changes: string[] = [];
  const result = names.map((name) => {
    let copy = copies.get(name);
    if (copy === undefined) {
      copies.set(name, 1);
      return name;
    }
    do copy++;
    while (taken.has(`${name}_${copy}`));
    const fresh = `${name}_${copy}`;
    copies.set(name, copy);
    taken.add(fresh);
    renamed.push(fresh);
    changes.push(`${quote(name)} to ${quote(fresh)}`);
    return fresh;
  });
  warnings.push(warning("duplicate_name", renamed, `Repeated column names were told apart: ${some(changes)}.`));
  return result;
}

export type Row = Record<string, unknown>;

/** Sets an own property, even one called `__proto__`. */
function setCell(row: Row, name: string, value: unknown): void {
  if (name === "__proto__") {
    Object.defineProperty(row, name, { value, enumerable: true, writable: true, configurable: true });
  } else {
    row[name] = value;
  }
}

/** Engines keep a fast, shared shape for objects of up to about this many keys. */
const SHAPED_KEYS = 1000;

/** Turns columns into row objects. */
export function toRows(names: readonly string[], columns: readonly ArrayLike<unknown>[], count: number): Row[] {
  // Copies of a template share its shape, where objects grown key by key would turn into slow dictionaries.
  const template: Row = names.length < SHAPED_KEYS ? Object.fromEntries(names.map((name) => [name, null])) : {};
  const rows: Row[] = [];
  for (let i = 0; i < count; i++) {
    const row = { ...template };
    for (let j = 0; j < names.length; j++) setCell(row, names[j], columns[j][i]);
    rows.push(row);
  }
  return rows;
}
