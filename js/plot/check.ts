import { checkOptions, type Rule, type Rules } from "../check/rules.ts";
import { GemsError } from "../errors.ts";
import type { PlotOptions } from "./options.ts";

export const pixels: Rule = [
  (value) => typeof value === "number" && value >= 240 && value <= 20000,
  "a number of pixels from 240 to 20000",
];

/** Each plot checks the rows that it reads from it. */
export const bootstrapResult: Rule = [(value) => typeof value === "object", "the result of bootstrap"];

const plotRules: Rules<PlotOptions> = {
  width: pixels,
  document: [(value) => typeof (value as Document).createElementNS === "function", "a DOM document"],
};

/** Checks a plot's options, and fills in those that every plot takes. */
export function plotOptions<Options extends PlotOptions>(
  caller: string,
  given: Options | undefined,
  ownRules: Rules<Omit<Options, keyof PlotOptions>>,
): Partial<Options> & Required<PlotOptions> {
  const options = checkOptions(caller, given, { ...plotRules, ...ownRules } as Rules<Options>);
  const { width = 640, document = globalThis.document } = options;
  if (!document) {
    throw new GemsError(
      "bad_option",
      `${caller} needs a document. Outside a browser, pass one from linkedom or jsdom as option document.`,
    );
  }
  return { ...options, width, document };
}

/** Whether a value is a list of objects whose named fields are texts and finite numbers. */
export function isRows(rows: unknown, texts: string[], numbers: string[]): boolean {
  return (
    Array.isArray(rows) &&
    rows.every(
      (row) =>
        texts.every((field) => typeof row?.[field] === "string") &&
        numbers.every((field) => Number.isFinite(row?.[field])),
    )
  );
}

export function badResult(caller: string, source: string, given: unknown): GemsError {
  const remedy = given instanceof Promise ? "It got a promise: await it first." : "Pass that result unchanged.";
  return new GemsError("bad_result", `${caller} needs the result of ${source}. ${remedy}`);
}
