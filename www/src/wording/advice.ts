const CODES = "under “Codes that mean missing”";
const READING = "under “Change how the file is read”";

/** The package's remedies name its options. These say the same of the page's controls. */
const REMEDIES: [RegExp, string][] = [
  [/read the file with option missing: \{.*\}\.$/, `list it ${CODES}.`],
  [/in the reading option missing\.$/, `${CODES}.`],
  [/set option header to (true|false)\.$/, `set Header ${READING}.`],
  [/read the file with option decimal set to "."\.$/, `set the decimal mark ${READING}.`],
  [/choose with option sheet\.$/, `choose one ${READING}.`],
  [/\b([Ss]et) option (encoding|delimiter)(?=[,.])/, `$1 the $2 ${READING}`],
  [/Choose some with option columns\.$/, "Leave some out in the list of columns."],
  [/Raise maxIterations\.$/, "Raise “Most iterations” under “Advanced options”."],
  [/Criterion "aic" is more lenient\.$/, "AIC, under “Advanced options”, is more lenient."],
  [/Raise option draws\.$/, "Raise “Draws” under “Advanced options”."],
];

export function forPage(message: string): string {
  return REMEDIES.reduce((text, [pattern, words]) => text.replace(pattern, words), message);
}
