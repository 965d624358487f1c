import type { Network } from "../calls/ggm.types.ts";
import { quote, suggest } from "../check/messages.ts";
import { checkOptions, type Rule, type Rules } from "../check/rules.ts";
import { GemsError } from "../errors.ts";
import type { PlotOptions } from "./options.ts";

export const pixels: Rule = [
  (value) => typeof value === "number" && value >= 240 && value <= 20000,
  "a number of pixels from 240 to 20000",
];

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

/** Checks that an option names only nodes of the network. */
export function checkNames(option: string, given: readonly string[], { nodes }: Network): void {
  const names = new Set(nodes.map((node) => node.name));
  const stranger = given.find((name) => !names.has(name));
  if (stranger === undefined) return;
  throw new GemsError(
    "unknown_column",
    `Option ${option} names ${quote(stranger)}, which the network lacks. ${suggest(stranger, [...names])}`,
  );
}
