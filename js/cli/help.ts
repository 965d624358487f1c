import { FLAGS, type Flag, kebab } from "./flags.ts";

function section(title: string, flags: Flag[]): string {
  const lines = flags.map(({ option, kind, value, help }) => {
    const usage = kind === "switch" ? `--${value}${kebab(option)}` : `--${kebab(option)} ${value}`;
    return `  ${usage.padEnd(21)}${help}`;
  });
  return [`${title}:`, ...lines].join("\n");
}

export const HELP = `Select a network or a regression from a table with missing values.

Usage:
  gems ggm FILE [flags]                   which variables are directly related
  gems glm FILE --response NAME [flags]   which predictors explain a response

FILE is delimited text or an .xlsx workbook, plain or compressed, or - for standard input.

Examples:
  gems ggm airquality.csv
  gems ggm survey.xlsx --missing -99 --exclude age,gender --transform rank
  gems glm pima.csv --response diabetes --csv > coefficients.csv
  cat trial.csv | gems glm - --response died --keep treatment --json

${section("Flags of ggm", FLAGS.ggm)}

${section("Flags of glm", FLAGS.glm)}

${section("Flags of both", FLAGS.fit)}

${section("Reading the file (detected unless given)", FLAGS.read)}

${section("Output", FLAGS.output)}

Warnings and progress go to standard error.
Exit codes: 0 success, 1 bad data or file, 2 bad usage, 3 a fault in gems.
`;
