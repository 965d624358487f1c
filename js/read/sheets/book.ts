// What the readers of workbooks share: sheets that hold only their filled cells, and the choice among them.

import { quote, some, suggest, warning } from "../../check/messages.ts";
import type { Warning } from "../../check/types.ts";
import { GemsError } from "../../errors.ts";
import { trim } from "../../table/cells.ts";
import { checkBytes, checkDensity, checkFileSize, checkSheets } from "../../table/limits.ts";
import { expect } from "../faults.ts";
import type { Field, Grid, Line, Merge } from "../grid.ts";
import type { ReadOptions } from "../types.ts";

/** What all the sheets of a file may cost together. */
interface Budget {
  /** The size of the file as stored. */
  bytes: number;
  cells: number;
  characters: number;
  transposed: boolean | undefined;
}

export class Sheet {
  /** By line number. */
  readonly rows = new Map<number, Field[]>();
  readonly merges: Merge[] = [];
  width = 0;
  filled = 0;
  /** The number of formulas without a saved result. */
  unsaved = 0;
  private merged = 0;

  constructor(private readonly budget: Budget) {}

  /** `row` counts from 1 and `column` from 0. */
  set(row: number, column: number, value: Field): void {
    this.budget.characters += typeof value === "string" ? value.length : 0;
    checkBytes(this.budget.characters, "expands to");
    const field = typeof value === "string" ? trim(value) : value;
    if (field === "" || Number.isNaN(field)) return;
    expect(row >= 1 && column >= 0);
    let fields = this.rows.get(row);
    if (fields === undefined || column >= this.width) {
      const area = this.rows.size * this.width;
      fields ??= [];
      this.rows.set(row, fields);
      this.width = Math.max(this.width, column + 1);
      this.budget.cells += this.rows.size * this.width - area;
      this.check(this.budget.cells);
    }
    fields[column] = field;
    this.filled++;
  }

  merge(range: Merge): void {
    const { top, bottom, left, right } = range;
    if (!(top <= bottom && left <= right)) return;
    // Ranges may overlap in a damaged file, so filling them has a limit of its own.
    this.merged += Math.min(bottom - top + 1, this.rows.size + 1) * Math.min(right - left + 1, this.width + 1);
    this.check(this.merged);
    this.merges.push({ ...range, right: Math.min(right, this.width) });
  }

  private check(cells: number): void {
    checkFileSize(this.rows.size, this.width, cells, this.budget.transposed);
    checkDensity(cells, this.budget.bytes);
  }
}

export interface Tab {
  name: string;
  hidden: boolean;
  fill(sheet: Sheet): void | Promise<void>;
}

class SheetLine implements Line {
  constructor(
    private readonly fields: Field[],
    readonly length: number,
    readonly number: number,
    readonly afterBlank: boolean,
  ) {}

  at(column: number): Field {
    return this.fields[column] ?? "";
  }
}

/** Reads the sheet that the user named, or else the likely one. `bytes` is the size of the file. */
export async function sheetGrid(tabs: Tab[], bytes: number, options: ReadOptions, warnings: Warning[]): Promise<Grid> {
  checkSheets(tabs.length);
  const budget = { bytes, cells: 0, characters: 0, transposed: options.transpose };
  const wanted = options.sheet === undefined ? tabs : [namedTab(tabs, options.sheet)];
  const sheets: Sheet[] = [];
  for (const tab of wanted) {
    sheets.push(new Sheet(budget));
    await tab.fill(sheets[sheets.length - 1]);
  }
  const sheet = options.sheet === undefined ? likelySheet(tabs, sheets, warnings) : sheets[0];
  if (sheet === undefined) return { lines: [], blanks: 0 };
  if (sheet.unsaved > 0) {
    const message =
      "The workbook has formulas without a saved result, which count as missing. Open and save it in a spreadsheet.";
    warnings.push(warning("unsaved_formula", [], message));
  }
  const skip = options.skip ?? 0;
  const numbers = [...sheet.rows.keys()].filter((number) => number > skip).sort((a, b) => a - b);
  const lines = numbers.map(
    (number, i) =>
      new SheetLine(sheet.rows.get(number) as Field[], sheet.width, number, number > (numbers[i - 1] ?? skip) + 1),
  );
  return { lines, blanks: (numbers.at(-1) ?? skip) - skip - lines.length, merges: sheet.merges };
}

function namedTab(tabs: Tab[], wanted: string | number): Tab {
  const found = typeof wanted === "number" ? tabs[wanted - 1] : tabs.find(({ name }) => name === wanted);
  if (found) return found;
  const names = tabs.map(({ name }) => name);
  throw new GemsError(
    "bad_option",
    `Option sheet is ${quote(wanted)}, which the workbook lacks. ${suggest(String(wanted), names)}`,
  );
}

/** The first visible sheet, passing over a cover page or a codebook: few numbers, and far smaller than another sheet. */
function likelySheet(tabs: Tab[], sheets: Sheet[], warnings: Warning[]): Sheet | undefined {
  const visible = sheets.filter((_, k) => !tabs[k].hidden);
  const largest = visible.reduce((most, { filled }) => Math.max(most, filled), 0);
  const hasData = ({ rows }: Sheet) =>
    [...rows.values()].filter((row) => row.filter((cell) => typeof cell === "number").length > 1).length >= 10;
  const chosen = visible.find((sheet) => sheet.filled >= largest / 3 || hasData(sheet));
  const others = tabs.filter((_, k) => sheets[k] !== chosen && sheets[k].filled > 0).map(({ name }) => quote(name));
  if (chosen && others.length > 0) {
    const { name } = tabs[sheets.indexOf(chosen)];
    const message = `Sheet ${quote(name)} was read. The workbook also has ${some(others)}: choose with option sheet.`;
    warnings.push(warning("other_sheets", [], message));
  }
  return chosen;
}
