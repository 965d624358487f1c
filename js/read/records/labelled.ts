// What SPSS and Stata files share: variables whose codes have labels, and of which some mean missing.

import { grouped, quote, some, warning } from "../../check/messages.ts";
import type { Warning } from "../../check/types.ts";
import { isNumberText, trim } from "../../table/cells.ts";
import { missingAdvice } from "../../table/codes.ts";
import { labelKey } from "../../table/labels.ts";
import { distinctNames } from "../../table/names.ts";
import { isNoAnswer } from "../../table/scales.ts";
import type { Field } from "../grid.ts";
import type { MissingCodes } from "../missing.ts";
import type { Columns } from "../table.ts";

export interface Variable {
  name: string;
  description: string;
  labels: Map<Field, string>;
  /** Its codes: "" for the system's missing value, and null for one that the file declares missing. */
  codes(): (Field | null)[];
}

export function labelledColumns(variables: Variable[], rows: number, warnings: Warning[]): Columns {
  const names = distinctNames(
    variables.map(({ name }, j) => trim(name) || `V${j + 1}`),
    warnings,
  );
  const removed = new Map<string, number>();
  return {
    names,
    rows,
    fields: (j) => variables[j].codes().map((code) => code ?? ""),
    labelled(j, missing) {
      const codes = variables[j].codes();
      const count = codes.reduce<number>((sum, code) => sum + Number(code === null), 0);
      if (count > 0) removed.set(names[j], count);
      // The columns are read in order, so after the last one the tally is whole.
      if (j === names.length - 1 && removed.size > 0) {
        const listed = [...removed].map(([name, size]) => `${grouped(size)} in ${quote(name)}`);
        const message = `The codes that the file declares missing count as missing: ${some(listed, 10)}.`;
        warnings.push(warning("missing_codes", [...removed.keys()], message));
      }
      const description = trim(variables[j].description);
      return { description, ...withLabels(names[j], codes, variables[j].labels, missing, warnings) };
    },
  };
}

function withLabels(
  name: string,
  codes: (Field | null)[],
  labels: Map<Field, string>,
  missing: MissingCodes,
  warnings: Warning[],
): { fields: Field[]; order?: string[] } {
  if (labels.size === 0) return { fields: codes.map((code) => code ?? "") };
  // The user may name a missing value by its code or by its label.
  const fields = codes.map((code) =>
    code === null || missing.takes(code) || missing.takes(labels.get(code) ?? "") ? "" : code,
  );
  const held = [...new Set(fields)].filter((code) => code !== "").sort((a, b) => (a < b ? -1 : 1));
  const labelOf = (code: Field) => trim(labels.get(code) ?? "") || String(code);
  const labelled = held.filter((code) => labelOf(code) !== String(code));
  if (labelled.length === 0) return { fields };
  const declined = labelled.filter((code) => isNoAnswer(labelOf(code)));
  // R's factors of numbers label 1 as "1", and perhaps 4 as "5".
  const bare = held.every((code) => isNumberText(trim(labels.get(code) ?? ""))) ? 0 : held.length - labelled.length;
  // Labels at the ends of a scale, or on the refusals among ages, do not make categories.
  if (bare > 0 && labelled.length - declined.length <= bare && typeof held[0] === "number") {
    const listed = some(labelled.map((code) => `${code} is ${quote(labelOf(code))}`));
    const advice = declined.length > 0 ? ` ${missingAdvice(name, declined)}` : "";
    warnings.push(
      warning(
        "value_labels",
        [name],
        `Column ${quote(name)} has labels for only some values, so it kept its numbers: ${listed}.${advice}`,
      ),
    );
    return { fields };
  }
  const uses = new Map<string, number>();
  for (const key of held.map((code) => labelKey(labelOf(code)))) uses.set(key, (uses.get(key) ?? 0) + 1);
  // Codes that share a label stay apart.
  const texts = new Map(
    held.map((code) => [code, uses.get(labelKey(labelOf(code))) === 1 ? labelOf(code) : `${labelOf(code)} (${code})`]),
  );
  const order = [...texts.values()];
  const shown = fields.map((code) => texts.get(code) ?? "");
  // Text codes have only the alphabet's order, and labels such as "0" and "5" are numbers.
  return typeof held[0] === "string" || order.every(isNumberText) ? { fields: shown } : { fields: shown, order };
}
