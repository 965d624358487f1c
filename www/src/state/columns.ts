import type { Profile, Reading } from "../desk/profile.ts";
import { findChange, logName } from "./recipe.ts";

export type ColumnType = "numeric" | "categorical";

/** What the visitor has chosen for a column. Changes to its values are in the recipe. */
export interface Choice {
  used?: boolean;
  type?: ColumnType;
}

export type Choices = ReadonlyMap<string, Choice>;

/** A column as the analysis will see it. */
export interface Column extends Profile {
  name: string;
  used: boolean;
  /** The types that it can take. None if it cannot be used. */
  types: ColumnType[];
  type: ColumnType | undefined;
  /** Whether it was read as text and has been turned into numbers. */
  converted: boolean;
  /** Why it is left out unless it is ticked. */
  doubt?: string;
  /** The column that it is the logarithm of. */
  parent?: string;
}

const COMMENT_NAME =
  /(?:^|[^a-z])(?:comments?|notes?|remarks?|feedback|free.?text|specify|kommentar|bemerkung(?:en)?)(?:[^a-z]|$)/i;

/** Remarks are left mostly blank, or repeat a few sentences, so that they pass for a category. */
function holdsComments({ description: { name, missing, levels } }: Profile, rows: number): boolean {
  if (levels === null || levels.length < 3) return false;
  const words = levels.reduce((sum, level) => sum + level.split(" ").length, 0) / levels.length;
  const sparse = missing > rows / 2;
  return COMMENT_NAME.test(name.replace(/([a-z])([A-Z])/g, "$1 $2")) ? sparse || words >= 3 : sparse && words >= 5;
}

function typesOf({ description, sample, texts, numbers }: Profile, rows: number): ColumnType[] {
  if (sample.length < 2 || rows - description.missing <= 2) return [];
  if (description.type === "numeric" || texts === 0) return ["numeric", "categorical"];
  return numbers > 0 ? ["categorical", "numeric"] : ["categorical"];
}

export function applyChoices({ profiles, rows, recipe, steps }: Reading, choices: Choices): Column[] {
  const parents = new Map(steps.changes.flatMap((step) => (step.kind === "log" ? [[logName(step), step.column]] : [])));
  const columns = profiles.map((profile): Column => {
    const { name, reason } = profile.description;
    const choice = choices.get(name) ?? {};
    const converted = findChange(recipe, "number", name) !== undefined;
    const types: ColumnType[] = converted ? ["numeric", "categorical"] : typesOf(profile, rows);
    // Text becomes numbers only through the recipe.
    const type = types.find((type) => type === choice.type && type !== "numeric") ?? types[0];
    const doubt = reason ?? (holdsComments(profile, rows) ? "It seems to hold free comments." : undefined);
    const used = type !== undefined && (choice.used ?? doubt === undefined);
    return { ...profile, name, types, type, used, converted, doubt, parent: parents.get(name) };
  });
  const logs = new Map(columns.flatMap((column) => (column.parent === undefined ? [] : [[column.parent, column]])));
  return columns.flatMap((column) => (column.parent === undefined ? [column, logs.get(column.name) ?? []].flat() : []));
}
