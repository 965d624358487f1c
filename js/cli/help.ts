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
  gems ggm FILE                        which variables are directly related
  gems glm FILE --response NAME        which predictors explain a response
  gems bootstrap RESULT FILE           how stable a result is
  gems compare RESULT FILE --by NAME   whether two groups share a network
  gems validate RESULT FILE            how well a regression predicts held-out rows
  gems predict RESULT FILE             each row's expected response
  gems impute RESULT FILE              the table with its holes filled
  gems report RESULT                   a methods paragraph and tables for a paper

FILE is delimited text, a workbook, or an SPSS, Stata, Parquet or JSON file.
RESULT is the output of gems ggm or gems glm with --json. Either may be - for standard input.

Examples:
  gems ggm airquality.csv
  gems ggm survey.xlsx --missing -99 --exclude age,gender --transform latent
  gems glm pima.csv --response diabetes --csv > coefficients.csv
  cat trial.csv | gems glm - --response died --keep treatment --json > fit.json
  gems validate fit.json trial.csv --json > validation.json
  gems report fit.json --validation validation.json > report.md

${section("Flags of ggm", FLAGS.ggm)}

${section("Flags of glm", FLAGS.glm)}

${section("Flags of ggm and glm", FLAGS.fit)}

${(["bootstrap", "compare", "validate"] as const).map((name) => section(`Flags of ${name}`, FLAGS[name])).join("\n\n")}

${section("Flags of all three", FLAGS.resample)}

${section("Flags of impute", FLAGS.impute)}

${section("Flags of report", FLAGS.report)}

${section("Reading FILE (detected unless given; repeat them with each command)", FLAGS.read)}

${section("Output", [...FLAGS.output, ...FLAGS.about])}

Warnings and progress go to standard error.
Exit codes: 0 success, 1 bad data or file, 2 bad usage, 3 a fault in gems.
`;
