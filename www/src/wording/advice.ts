// The package's messages name its options. These rules say the same of the page's controls.

import { CHOICES, CONTROLS } from "./controls.ts";

const CODES = "under “Codes that mean missing”, or under “Edit” for one column";
const UNTICK = "by unticking it in the list of columns";
const ORDER = "give it the type “Ordered”, and put its levels in order under “Edit”";
const { family } = CHOICES;

/** Remedies that take more than the name of a control. */
const REMEDIES: [RegExp, string][] = [
  // Reading
  [/read the file with option missing: [[{].*[\]}]\.$/, `list it ${CODES}.`],
  [/in the reading option missing\.$/, `${CODES}.`],
  [/its own codes, as in \{.*\}\.$/, "its own codes under “Edit”."],
  [/read the file with option literal: \[""\].*$/, "say under “Edit” what its holes should become."],
  [/(?:read the file with|list it in|use) option literal: \[[^\]]*\]/, `list it in ${CONTROLS.literal}`],
  [/set option header to (true|false)\.$/, `set ${CONTROLS.header}.`],
  [/read the file with option decimal set to "."\.$/, `set ${CONTROLS.decimal}.`],
  [
    /Pass (the contents of a file with a table|a table with data in it|at least one row of data)\.$/,
    "Choose a file with a table.",
  ],
  [/Pass the data that it came from/, "Choose the file that it came from"],
  [/Save an array with an object for each row, or CSV\.$/, "Save the table as CSV."],
  // Columns and rows
  [/Choose some with (option )?columns\.$/, "Untick some in the list of columns."],
  [/list it in option columns\.$/, "tick it in the list of columns."],
  [/list it in option categorical of a regression/, "give it the type “Category” in a regression"],
  [/because an option names it\.$/, "because you chose it."],
  [/with option exclude\.$/, `${UNTICK}.`],
  [/Exclude what it was computed from\.$/, `Leave out what it was computed from, ${UNTICK}.`],
  [/Merge levels or exclude the column\.$/, "Merge levels under “Edit”, or untick the column."],
  [/Merge (rare levels|classes)(,? or)/, "Merge $1 under “Edit”$2"],
  [/Rename them if they mean different things\.$/, "If they mean different things, rename one under “Edit”."],
  [/Give their order in option levels\.$/, `To choose it, ${ORDER}.`],
  [/give it in option levels\.$/, `${ORDER}.`],
  [/which option levels does not list\..*$/, `which is not among its levels. List it ${CODES}.`],
  [
    /Replace each with a number beyond its limit(.*); impute does that\./,
    "Under “Edit”, give each a number beyond its limit$1.",
  ],
  [/Merge the two columns, or leave one out\.$/, "Untick one of them in the list of columns."],
  [/, or fit differences between neighbouring columns\.$/, "."],
  [/Correct any that are mistakes\./, "Leave out any that are mistakes, or correct them in the file."],
  [/Rescale it\.$/, "Take its logarithm under “Edit”, or rescale it in the file."],
  [
    /Correct the value or make it missing\.$/,
    "Correct the value in the file, or list it under “Codes that mean missing”.",
  ],
  [/make the other groups' values missing\.$/, "leave out the other groups’ rows."],
  // Models
  [/which another option makes/, "which is already"],
  [/by leaving out select: false\.$/, `with ${CONTROLS.select}.`],
  [/or leave out option cluster\.$/, `or clear ${CONTROLS.cluster}.`],
  [/Name fewer predictors in option keep\.$/, `Tick fewer for ${CONTROLS.keep}.`],
  [/beyond those in option keep/, "beyond those that are always kept"],
  [/(Raise|a higher) maxIterations\.$/, `$1 ${CONTROLS.maxIterations}.`],
  [/with a larger gamma\.$/, "with a larger “Gamma”."],
  [/Criterion "aic" is more lenient\.$/, `AIC, as the ${CONTROLS.criterion}, is more lenient.`],
  [/shrink or transform "latent" takes/, "a network with shrinkage or hidden variables takes"],
  [
    /If they are codes, set family to .*$/,
    `If that is wrong, set ${CONTROLS.family} to “${family.ordinal}”, “${family.multinomial}” or “${family.poisson}”. “${family.gaussian}” keeps this fit.`,
  ],
  [/Use family "binomial", "ordinal" or "multinomial"\.$/, `Set ${CONTROLS.family} to “Detect”.`],
  // New rows
  [
    /Give it numbers, with null for a missing value\.$/,
    "Give it numbers in the file, or list the text under “Codes that mean missing”.",
  ],
  [/Pass it as (numbers|those)\.$/, "Write it as $1 in the file."],
  [/Pass it in parts\.$/, "Split the file, and give one part at a time."],
  // The page's own files
  [
    /^.*(gems\.wasm|createEngine|module did not compile).*$/,
    "The part of the page that computes did not load. Check your connection and try again, or use a newer browser.",
  ],
];

/** Quoted text comes first: it is the visitor's own, and stays as it is. */
const MENTION = new RegExp(
  String.raw`"(?:[^"\\]|\\.)*"|\b(?:([Uu]se|[Ss]et) )?(?:option )?(${Object.keys(CHOICES).join("|")}|Search) (?:to )?"(\w+)"|\b(?:the reading )?([Oo])ption (\w+)`,
  "g",
);

function named(found: string, verb?: string, choice?: string, value = "", initial?: string, option = ""): string {
  if (choice !== undefined) {
    const name = choice.toLowerCase() as keyof typeof CHOICES;
    const label = new Map(Object.entries(CHOICES[name])).get(value);
    if (label === undefined) return found;
    return verb ? `${/^[US]/.test(verb) ? "Set" : "set"} ${CONTROLS[name]} to “${label}”` : `${choice} “${label}”`;
  }
  const control = new Map(Object.entries(CONTROLS)).get(option) ?? found;
  return initial === "O" ? control.replace(/^t/, "T") : control;
}

export function forPage(message: string): string {
  return REMEDIES.reduce((text, [pattern, words]) => text.replace(pattern, words), message).replace(MENTION, named);
}
