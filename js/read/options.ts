import { isListOf, isListsByName, isText, oneOf, type Rules, trueOrFalse, whole } from "../check/rules.ts";
import type { ReadOptions } from "./types.ts";

const isCode = (code: unknown) => typeof code === "string" || typeof code === "number";

function isEncoding(label: unknown): boolean {
  try {
    return typeof label === "string" && new TextDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}

export const readRules: Rules<ReadOptions> = {
  missing: [
    (value) => isListOf(value, isCode) || isListsByName(value, isCode),
    'an array of codes, such as [-99, "refused"], or one for each column, such as { health: [7, 9] }',
  ],
  literal: [(value) => isListOf(value, isText), 'an array of spellings, such as ["NA"]'],
  delimiter: [(value) => typeof value === "string" && /^[^"\r\n]$/.test(value), 'one character, such as ";" or "\\t"'],
  decimal: oneOf(".", ","),
  encoding: [isEncoding, 'a label such as "utf-8", "windows-1252" or "shift_jis"'],
  header: trueOrFalse,
  skip: whole(0, 1_000_000),
  transpose: trueOrFalse,
  sheet: [
    (value) => typeof value === "string" || (Number.isInteger(value) && Number(value) >= 1),
    "a name, or a position from 1",
  ],
};
