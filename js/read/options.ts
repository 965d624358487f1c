import { GemsError } from "../errors.ts";
import { quote, suggest } from "../table/messages.ts";
import type { ReadOptions } from "../types.ts";

const isCode = (code: unknown) => typeof code === "string" || typeof code === "number";

function isEncoding(label: unknown): boolean {
  try {
    return typeof label === "string" && new TextDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}

/** Each option's test, and the remedy when it fails. */
const RULES: Record<keyof ReadOptions, [(value: unknown) => boolean, string]> = {
  missing: [(value) => Array.isArray(value) && value.every(isCode), 'an array of codes, such as [-99, "refused"]'],
  delimiter: [(value) => typeof value === "string" && /^[^"\r\n]$/.test(value), 'one character, such as ";" or "\\t"'],
  decimal: [(value) => value === "." || value === ",", '"." or ","'],
  encoding: [isEncoding, 'a label such as "utf-8", "windows-1252" or "shift_jis"'],
  header: [(value) => typeof value === "boolean", "true or false"],
  sheet: [
    (value) => typeof value === "string" || (Number.isInteger(value) && Number(value) >= 1),
    "a name, or a position from 1",
  ],
};

export function checkOptions(options: unknown): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new GemsError("bad_option", `The options are ${quote(options)}. Pass an object, such as { missing: [-99] }.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      throw new GemsError("bad_option", `readTable has no option ${quote(name)}. ${suggest(name, Object.keys(RULES))}`);
    }
    const [accepts, remedy] = RULES[name as keyof ReadOptions];
    if (value !== undefined && !accepts(value)) {
      throw new GemsError("bad_option", `Option ${name} is ${quote(value)}. Use ${remedy}.`);
    }
  }
}
