// Figures and terms are worded by the package's own rules, so that tables agree with plots and the report.

export * from "../../../js/present/models.ts";
export { type Labels, labelOf, pairKey } from "../../../js/present/names.ts";
export * from "../../../js/present/numbers.ts";
export * from "../../../js/present/terms.ts";

import { whole } from "../../../js/present/numbers.ts";

/** Cuts the middle from a long name, and keeps its writing direction from reordering the text around it. */
export function mention(name: string, most = 60): string {
  const letters = Array.from(name);
  const text = letters.length > most ? [...letters.slice(0, most - 15), "…", ...letters.slice(-14)].join("") : name;
  return /^[ -\u04ff…]*$/.test(text) ? text : `\u2068${text}\u2069`;
}

export function listNames(names: readonly string[], most = 6): string {
  const shown = names.slice(0, most).map((name) => mention(name, 32));
  return shown.join(", ") + (names.length > most ? ` and ${whole(names.length - most)} more` : "");
}
