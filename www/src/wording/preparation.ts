import { type Change, type Filter, logName, type Preparation, type Test, type Value } from "../state/recipe.ts";
import { listNames, mention } from "./format.ts";

export const TESTS: Record<Test, string> = {
  is: "is",
  isNot: "is anything but",
  below: "is below",
  above: "is above",
  missing: "is missing",
  repeats: "repeats an earlier row",
};

export function valueName(value: Value): string {
  return value === null ? "(missing)" : mention(String(value));
}

export function filterName(filter: Filter): string {
  if (filter.kind === "rows") return `rows numbered ${listNames(filter.numbers.map(String), 12)}`;
  if (filter.kind === "copies") return `rows that repeat an earlier one in ${listNames(filter.columns, 12)}`;
  if (filter.kind === "counts") return `each row as many times as “${mention(filter.column)}” says`;
  const { column, test, value } = filter;
  return `rows where “${mention(column)}” ${TESTS[test]}${value === null ? "" : ` ${valueName(value)}`}`;
}

function changeSentence(change: Change): string {
  const name = `“${mention(change.column)}”`;
  if (change.kind === "number") return `${name} was taken as numbers.`;
  if (change.kind === "log") return `“${mention(logName(change))}” is the natural logarithm, worked out from ${name}.`;
  return `In ${name}, ${change.pairs.map(([from, to]) => `${valueName(from)} became ${valueName(to)}`).join(", ")}.`;
}

export function preparationSentences({ codes, filters, changes }: Preparation): string[] {
  const meant = (list: Value[]) => `${list.map(valueName).join(", ")} meant missing.`;
  return [
    ...(codes.everywhere.length > 0 ? [`In every column, ${meant(codes.everywhere)}`] : []),
    ...codes.byColumn.map(([name, list]) => `In “${mention(name)}”, ${meant(list)}`),
    ...codes.literal.map((text) => `“${mention(text)}” was kept as written.`),
    ...filters.map((filter) => `The fit ${filter.kind === "counts" ? "took" : "left out"} ${filterName(filter)}.`),
    ...changes.map(changeSentence),
  ];
}
