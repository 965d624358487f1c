// The package's messages name its options. These rules say the same of the page's controls.

const READING = "under “Change how the file is read”";
const ADVANCED = "under “Advanced options”";
const ROLES = "under “Confounders and reference levels”";
const CODES = "under “Codes that mean missing”, or under “Edit” for one column";

/** Where each option is on the page. */
const CONTROLS: Record<string, string> = {
  categorical: "the type “Category”",
  cluster: `“Rows that belong together” ${ADVANCED}`,
  columns: "the list of columns",
  criterion: `“Criterion” ${ADVANCED}`,
  decimal: `“Decimal mark” ${READING}`,
  delimiter: `“Delimiter” ${READING}`,
  draws: `“Draws” ${ADVANCED}`,
  encoding: `“Encoding” ${READING}`,
  event: "“Event”",
  exclude: "the list of columns",
  exposure: `“Exposure” ${ADVANCED}`,
  family: `“Family” ${ADVANCED}`,
  gamma: `“Gamma” ${ADVANCED}`,
  header: `“Header” ${READING}`,
  keep: `“Always keep” ${ROLES}`,
  levels: "the order of levels under “Edit”",
  literal: `“Keep as written” ${READING}`,
  maxIterations: `“Most iterations” ${ADVANCED}`,
  missing: "“Codes that mean missing”",
  response: "“Outcome”",
  search: `“Search” ${ADVANCED}`,
  seed: `“Seed” ${ADVANCED}`,
  select: `“Predictors” ${ADVANCED}`,
  sheet: `“Sheet” ${READING}`,
  shrink: `“Shrinkage” ${ADVANCED}`,
  skip: `“Lines above the header” ${READING}`,
  transform: `“Transform” ${ADVANCED}`,
  transpose: `“Variables” ${READING}`,
};

/** Remedies that take more than the name of a control. */
const REMEDIES: [RegExp, string][] = [
  [/read the file with option missing: [[{].*[\]}]\.$/, "name it as a missing code."],
  [/in the reading option missing\.$/, `${CODES}.`],
  [/read the file with option literal: \[""\].*$/, "recode the holes under “Edit”."],
  [/(?:read the file with|list it in|use) option literal: \[[^\]]*\]/, `list it in ${CONTROLS.literal}`],
  [/set option header to (true|false)\.$/, `set ${CONTROLS.header}.`],
  [/read the file with option decimal set to "."\.$/, `set ${CONTROLS.decimal}.`],
  [/Choose some with option columns\.$/, "Leave some out in the list of columns."],
  [/list it in option columns\.$/, "tick it in the list of columns."],
  [/list it in option categorical of a regression/, "give it the type “Category” in a regression"],
  [/Raise maxIterations\.$/, `Raise ${CONTROLS.maxIterations}.`],
  [/Criterion "aic" is more lenient\.$/, `AIC, ${ADVANCED}, is more lenient.`],
];

export function forPage(message: string): string {
  return REMEDIES.reduce((text, [pattern, words]) => text.replace(pattern, words), message).replace(
    // Quoted text is the visitor's own, and stays as it is.
    /"[^"]*"|\b(?:the reading )?([Oo])ption (\w+)/g,
    (found, initial?: string, name = "") => {
      if (!Object.hasOwn(CONTROLS, name)) return found;
      return initial === "O" ? CONTROLS[name].replace(/^t/, "T") : CONTROLS[name];
    },
  );
}
