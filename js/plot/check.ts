import { GemsError } from "../errors.ts";
import { nearest } from "../nearest.ts";
import type { PlotOptions } from "./options.ts";

function show(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

export function suggestion(name: string, candidates: string[]): string {
  const near = nearest(name, candidates);
  return near === undefined ? "" : ` Did you mean ${JSON.stringify(near)}?`;
}

export function checkPixels(name: string, value: unknown): void {
  if (value === undefined || (typeof value === "number" && value >= 240 && value <= 20000)) return;
  throw new GemsError("bad_option", `Option ${name} is ${show(value)}. Use a number of pixels from 240 to 20000.`);
}

/** Rejects unknown options, and resolves those that every plot takes. */
export function checkOptions(caller: string, options: PlotOptions, own: string[] = []): Required<PlotOptions> {
  if (typeof options !== "object" || options === null) {
    throw new GemsError("bad_option", `The options of ${caller} are ${show(options)}. Pass an object.`);
  }
  const known = ["width", "document", ...own];
  for (const name of Object.keys(options)) {
    if (known.includes(name)) continue;
    const remedy = suggestion(name, known) || ` Its options are ${known.join(", ")}.`;
    throw new GemsError("bad_option", `${caller} has no option ${show(name)}.${remedy}`);
  }
  checkPixels("width", options.width);
  const { width = 640, document = globalThis.document } = options;
  if (typeof document?.createElementNS !== "function") {
    throw new GemsError(
      "bad_option",
      `${caller} needs a document. Outside a browser, pass one from linkedom or jsdom as option document.`,
    );
  }
  return { width, document };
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
