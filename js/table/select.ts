// Resolves the options that name columns.

import { quote, suggest } from "../check/messages.ts";
import { GemsError } from "../errors.ts";
import type { LevelLists } from "./levels.ts";

export interface Selection {
  columns?: readonly string[] | undefined;
  exclude?: readonly string[] | undefined;
  /** Columns that other options name. They are never set aside on a guess. */
  named: readonly string[];
  /** The one named column that is used whatever `columns` and `exclude` say. */
  response?: string | undefined;
  categorical?: readonly string[] | undefined;
  levels?: LevelLists | undefined;
  /** The column that says which rows belong together. Like the response, it is always used. */
  cluster?: string | undefined;
  /** The column of a count's exposure. Like the response, it is always used. */
  exposure?: string | undefined;
}

/** The positions of the columns to use: in the order of `columns` if given, else in the table's. */
export function selectColumns(names: readonly string[], selection: Selection): number[] {
  const { columns, exclude = [], named, response, cluster, exposure, categorical = [], levels = {} } = selection;
  const position = new Map(names.map((name, j) => [name, j]));
  const check = (list: readonly string[], where: string) => {
    for (const name of list) {
      if (position.has(name)) continue;
      throw new GemsError(
        "unknown_column",
        `${where} names ${quote(name)}, which is not a column. ${suggest(String(name), names)}`,
      );
    }
  };
  const roles = Object.entries({ response, cluster, exposure }).filter(
    (role): role is [string, string] => role[1] !== undefined,
  );
  for (const [option, name] of roles) check([name], `Option ${option}`);
  check(Object.keys(levels), "Option levels");
  check(columns ?? [], "Option columns");
  check(exclude, "Option exclude");
  check(categorical, "Option categorical");
  check(named, "An option");

  const chosen = new Set(columns ?? names);
  for (const name of exclude) if (name !== response) chosen.delete(name);
  for (const [, name] of roles) chosen.add(name);
  for (const name of [...named, ...categorical]) {
    if (chosen.has(name)) continue;
    const how = exclude.includes(name) ? "option exclude leaves it out" : "option columns does not list it";
    throw new GemsError("bad_option", `An option names column ${quote(name)}, but ${how}. Change one of the two.`);
  }
  return [...chosen].map((name) => position.get(name) as number);
}
