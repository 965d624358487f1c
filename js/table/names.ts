import { quote, some, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";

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
