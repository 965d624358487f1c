// Checkboxes: survey tools write a mark where the box was ticked, and nothing where it was not.

import { quote, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { isMissing, isNumberText, tidy } from "./cells.ts";
import type { Cells } from "./source.ts";

/** The one mark of a column that is otherwise missing: 1, true or a label. */
export function checkboxMark(cells: Cells): string | undefined {
  let mark: unknown;
  let holes = false;
  for (let i = 0; i < cells.length; i++) {
    if (cells[i] === mark && mark !== undefined) continue;
    if (isMissing(cells[i])) holes = true;
    else if (mark === undefined) mark = cells[i];
    else return undefined;
  }
  if (!holes || mark === undefined || typeof mark === "object") return undefined;
  const text = tidy(String(mark));
  return Number(text) === 1 || !isNumberText(text) ? text : undefined;
}

export function checkboxWarning(name: string, cells: Cells): Warning[] {
  const mark = checkboxMark(cells);
  if (mark === undefined) return [];
  const message =
    `Column ${quote(name)} holds only ${quote(mark)} and blanks, so it is constant. If it is a checkbox, where blank ` +
    'means no, read the file with option literal: [""], or write 0 in the blanks.';
  return [warning("blank_means_no", [name], message)];
}
