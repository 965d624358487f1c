// Resolves the options that name columns.

import { quote, suggest } from "../check/messages.ts";
import { GemsError } from "../errors.ts";

export interface Selection {
  columns?: readonly string[] | undefined;
  exclude?: readonly string[] | undefined;
  /** Columns that other options name. They are never set aside on a guess. */
  named: readonly string[];
  /** The one named column that is used whatever `columns` and `exclude` say. */
  response?: string | undefined;
  categorical?: readonly string[] | undefined;
}

/** The positions of the columns to use: in the order of `columns` if given, else in the table's. */
export function selectColumns(names: readonly string[], selection: Selection): number[] {
  const { columns, exclude = [], named, response, categorical = [] } = selection;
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
  if (response !== undefined) check([response], "Option response");
  check(columns ?? [], "Option columns");
  check(exclude, "Option exclude");
  check(categorical, "Option categorical");
  check(named, "An option");

  const chosen = new Set(columns ?? names);
  for (const name of exclude) if (name !== response) chosen.delete(name);
  if (response !== undefined) chosen.add(response);
  for (const name of [...named, ...categorical]) {
    if (chosen.has(name)) continue;
    const how = exclude.includes(name) ? "option exclude leaves it out" : "option columns does not list it";
    throw new GemsError("bad_option", `An option names column ${quote(name)}, but ${how}. Change one of the two.`);
  }
  return [...chosen].map((name) => position.get(name) as number);
}
