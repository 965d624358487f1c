import type { Profile, Reading } from "../desk/profile.ts";
import { findChange, logName } from "./recipe.ts";

export type ColumnType = "numeric" | "ordered" | "categorical";

/** What the visitor has chosen for a column. Changes to its values are in the recipe. */
export interface Choice {
  used?: boolean;
  type?: ColumnType;
  /** Its levels from lowest to highest. */
  order?: string[];
  reference?: string;
  /** Whether a regression keeps it whatever the data say. */
  keep?: boolean;
}

export type Choices = ReadonlyMap<string, Choice>;

/** A column as the analysis will see it. */
export interface Column extends Profile {
  name: string;
  used: boolean;
  /** The types that it can take. None if it cannot be used. */
  types: ColumnType[];
  type: ColumnType | undefined;
  /** Its levels before the visitor put them in order. */
  asRead: string[] | null;
  /** The level that a regression compares the others with. A number has none. */
  reference: string | undefined;
  keep: boolean;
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

/** The types that a column can take, its default first. */
function typesOf({ description, sample, levels, scale, texts, numbers }: Profile, rows: number): ColumnType[] {
  if (sample.length < 2 || rows - description.missing <= 2) return [];
  const ordered: ColumnType[] = levels ? ["ordered"] : [];
  if (description.type === "numeric" || texts === 0) return ["numeric", ...ordered, "categorical"];
  const worded: ColumnType[] = scale ? ["ordered", "categorical"] : ["categorical", ...ordered];
  return numbers > 0 ? [...worded, "numeric"] : worded;
}

/** The visitor's order outlasts changes to the table: levels that are gone drop out, and new ones go last. */
function inOrder(levels: string[], order: string[] = []): string[] {
  return [...new Set([...order.filter((level) => levels.includes(level)), ...levels])];
}

/** The most points of a scale, as from 0 to 10. */
export const MOST_POINTS = 11;

/** Whether a column holds answers on a short scale, in words or as whole numbers. */
export function isItem({ type, levels, whole, least }: Column): boolean {
  return type === "ordered" || (type === "numeric" && whole && Number(levels?.at(-1)) - least < MOST_POINTS);
}

export function logOf({ name, least }: Column) {
  return { kind: "log", column: name, plusOne: least === 0 } as const;
}

/** Whether a column's logarithm can be taken, and has not been. */
export function hasLogarithm(column: Column, columns: Column[]): boolean {
  const { name, type, least, parent } = column;
  const taken = columns.some((other) => other.parent === name || other.name === logName(logOf(column)));
  return type === "numeric" && least >= 0 && parent === undefined && !taken;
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
    const asRead = profile.levels;
    const levels = asRead && type === "ordered" ? inOrder(asRead, choice.order) : asRead;
    const reference = type === "numeric" ? undefined : (levels?.find((one) => one === choice.reference) ?? levels?.[0]);
    const roles = { asRead, levels, reference, keep: choice.keep ?? false };
    return { ...profile, ...roles, name, types, type, used, converted, doubt, parent: parents.get(name) };
  });
  const logs = new Map(columns.flatMap((column) => (column.parent === undefined ? [] : [[column.parent, column]])));
  return columns.flatMap((column) => (column.parent === undefined ? [column, logs.get(column.name) ?? []].flat() : []));
}
