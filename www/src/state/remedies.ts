// What the page can do at one press about each warning.

import type { Warning } from "gems-wasm";
import { mention } from "../wording/format.ts";
import type { Column } from "./columns.ts";
import { type Code, codesOf, withCodes, withLiteral } from "./recipe.ts";
import type { Study } from "./study.ts";

export interface Remedy {
  label: string;
  follow(): void;
}

/** A remedy for the column that a warning names first, unless it does not apply or has been followed. */
type Offer = (column: Column, study: Study, warning: Warning) => Remedy | false;

const quoted = ({ name }: Column) => `“${mention(name, 32)}”`;

const edit: Offer = (column, study) =>
  column.parent === undefined && { label: `Edit ${quoted(column)}`, follow: () => study.edit({ name: column.name }) };

const leaveOut: Offer = (column, study) =>
  column.used && { label: `Leave out ${quoted(column)}`, follow: () => study.choose([column.name], { used: false }) };

/** The codes that a message advises, which it writes as JSON. */
function advisedCodes(message: string): Code[] {
  try {
    return JSON.parse(/missing: \{ .*: (\[.*\]) \}\.$/.exec(message)?.[1] ?? "[]");
  } catch {
    return [];
  }
}

const treatAsMissing: Offer = (column, { recipe, prepare }, { message }) => {
  const known = codesOf(recipe, column.name);
  const codes = advisedCodes(message).filter((code) => !known.includes(code));
  return (
    codes.length > 0 &&
    column.parent === undefined && {
      label: `Treat ${codes.join(", ")} as missing in ${quoted(column)}`,
      follow: () => prepare(withCodes(recipe, column.name, [...known, ...codes])),
    }
  );
};

const keepLabel: Offer = (_, { recipe, prepare }, { message }) => {
  const label = /literal: \["([^"]+)"\]/.exec(message)?.[1];
  return (
    label !== undefined && {
      label: `Keep ${mention(label)} as written`,
      follow: () => prepare(withLiteral(recipe, [...recipe.codes.literal, label])),
    }
  );
};

const OFFERS: Record<string, Offer[]> = {
  ambiguous_missing: [keepLabel],
  blank_means_no: [edit],
  censored_values: [edit],
  failure: [edit],
  mixed_column: [edit],
  redundant_column: [leaveOut],
  separation: [edit, leaveOut],
  stray_text: [edit],
  suspect_code: [treatAsMissing],
};

export function remediesFor(warning: Warning, study: Study): Remedy[] {
  // An error has no list of columns, but quotes the one at fault first.
  const name = warning.columns[0] ?? /"([^"]+)"/.exec(warning.message)?.[1];
  const column = study.columns.find((column) => column.name === name);
  if (column === undefined || !Object.hasOwn(OFFERS, warning.code)) return [];
  return OFFERS[warning.code].flatMap((offer) => offer(column, study, warning) || []);
}
