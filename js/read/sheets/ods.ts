// Reads OpenDocument workbooks (.ods). Loaded on demand.

import type { Warning } from "../../check/types.ts";
import { timeText } from "../../table/dates.ts";
import { checkSheets } from "../../table/limits.ts";
import { expect, unreadable } from "../faults.ts";
import { type Field, type Grid, isBlank } from "../grid.ts";
import { type Entry, extract } from "../packing/zip.ts";
import type { ReadOptions } from "../types.ts";
import { type Sheet, sheetGrid, type Tab } from "./book.ts";
import { visit, xmlText } from "./xml.ts";

/** A filled cell, which stands for `across` columns in each of the rows that its row stands for. */
interface Cell {
  row: number;
  column: number;
  down: number;
  across: number;
  /** The rows and columns that it is merged over. */
  spans: [number, number];
  /** Absent where the cell's text is its value. */
  value: Field | undefined;
  text: string;
  formula: boolean;
}

type Attribute = (name: string) => string | undefined;

/** Drawings and comments have paragraphs of their own. */
const ASIDES = /^(?:annotation|frame|shapes|custom-shape|tracked-changes|dde-links)$/;

export async function read(entries: Entry[], options: ReadOptions, warnings: Warning[]): Promise<Grid> {
  const entry = entries.find(({ path }) => path === "content.xml") as Entry;
  const xml = await xmlText((await extract([entry]))[0]);
  if (!/<(?:\w+:)?spreadsheet[\s>]/.test(xml))
    throw unreadable("an office document other than a workbook, or one with a password");

  const tabs: Tab[] = [];
  const hiddenStyles = new Set<string | undefined>();
  let style: string | undefined;
  let cells: Cell[] = [];
  let cell: Cell | undefined;
  let [row, column, down, asides, paragraphs, inParagraph] = [1, 0, 1, 0, 0, false];
  const countOf = (text: string | undefined) => Math.max(1, Math.floor(Number(text)) || 1);
  const write = (text: string) => {
    if (cell && inParagraph && asides === 0 && cell.value === undefined) cell.text += text;
  };
  visit(xml, {
    open(name, attribute) {
      if (ASIDES.test(name)) asides++;
      if (asides > 0) return;
      if (name === "table-cell" || name === "covered-table-cell") {
        const across = countOf(attribute("number-columns-repeated"));
        const spans: Cell["spans"] = [
          countOf(attribute("number-rows-spanned")),
          countOf(attribute("number-columns-spanned")),
        ];
        cell = {
          row,
          column,
          down,
          across,
          spans,
          value: storedValue(attribute),
          text: "",
          formula: attribute("formula") !== undefined,
        };
        column += across;
        paragraphs = 0;
      } else if (name === "p") {
        inParagraph = true;
        if (paragraphs++ > 0) write("\n");
      } else if (name === "s") write(" ".repeat(Math.min(countOf(attribute("c")), 10)));
      else if (name === "tab" || name === "line-break") write(name === "tab" ? "\t" : "\n");
      else if (name === "table-row") [column, down] = [0, countOf(attribute("number-rows-repeated"))];
      else if (name === "style") style = attribute("name");
      else if (name === "table-properties" && attribute("display") === "false") hiddenStyles.add(style);
      else if (name === "table") {
        checkSheets(tabs.length);
        const own: Cell[] = [];
        [cells, row] = [own, 1];
        tabs.push({
          name: attribute("name") ?? "",
          hidden: hiddenStyles.has(attribute("style-name")),
          fill: (sheet) => fill(sheet, own),
        });
      }
    },
    text: write,
    close(name) {
      if (ASIDES.test(name)) asides--;
      else if (asides > 0) return;
      else if (name === "p") inParagraph = false;
      else if (name === "table-row") row += down;
      else if (cell && name.endsWith("table-cell")) {
        if (cell.value !== undefined || paragraphs > 0 || cell.formula)
          cells.push({ ...cell, formula: cell.formula && paragraphs === 0 });
        cell = undefined;
      }
    },
  });
  return sheetGrid(tabs, entry.stored.length, options, warnings);
}

function storedValue(attribute: Attribute): Field | undefined {
  const type = attribute("value-type");
  if (type === "float" || type === "percentage" || type === "currency") return Number(attribute("value"));
  if (type === "boolean") return attribute("boolean-value")?.toUpperCase();
  if (type === "date") return attribute("date-value")?.replace(/T00:00:00$/, "");
  if (type !== "time") return undefined;
  const parts = /^(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(attribute("time-value") ?? "");
  expect(parts);
  const [days, hours, minutes, seconds] = parts.slice(2).map((part) => Number(part ?? 0));
  return timeText((parts[1] ? -1000 : 1000) * (((24 * days + hours) * 60 + minutes) * 60 + seconds));
}

function fill(sheet: Sheet, cells: Cell[]): void {
  for (const { row, column, down, across, value, text, formula } of cells) {
    const field = value ?? text;
    if (field === "" && formula) sheet.unsaved++;
    // The sheet refuses too many repeats, but only of cells that it keeps.
    if (isBlank(field) || Number.isNaN(field)) continue;
    expect(row + down < 2 ** 31 && column + across < 2 ** 31);
    for (let i = 0; i < down; i++) for (let j = 0; j < across; j++) sheet.set(row + i, column + j, field);
  }
  for (const { row, column, spans } of cells) {
    if (spans[0] * spans[1] > 1)
      sheet.merge({ top: row, bottom: row + spans[0] - 1, left: column, right: column + spans[1] - 1 });
  }
}
