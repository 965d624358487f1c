// The gems command.

import type { Progress } from "../calls/fit.types.ts";
import type { Network } from "../calls/ggm.types.ts";
import type { Regression } from "../calls/glm.types.ts";
import type { ResampleProgress } from "../calls/resample.types.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { formatCsv } from "../table/csv.ts";
import { inFlags } from "./advice.ts";
import { parseArguments } from "./arguments.ts";
import { CALLS, writeReport } from "./commands.ts";
import { COMMANDS, FLAGS, type Flag, usageError } from "./flags.ts";
import { HELP } from "./help.ts";
import { readResult } from "./input.ts";
import { toOptions } from "./options.ts";
import { cellsOf, readData } from "./table.ts";
import { asText, printable, printableLines } from "./terminal.ts";

const BAD_DATA = 1;
const BAD_USAGE = 2;
const FAULT = 3;
const EXIT_CODES: Record<string, number> = {
  bad_option: BAD_USAGE,
  unknown_column: BAD_USAGE,
  internal: FAULT,
  load_failed: FAULT,
};

async function run(args: string[]): Promise<string> {
  const words = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (words.includes("--help") || words.includes("-h") || args[0] === "help") return HELP;
  if (words.includes("--version")) return `${GEMS_VERSION}\n`;

  const { command, files, given } = parseArguments(args);
  if (command === "report") return writeReport(files.RESULT as string, given);

  // Usage is checked before a file is read or standard input awaited.
  const flags: Flag[] = COMMANDS[command].flags;
  const { json, csv } = toOptions(FLAGS.output, given);
  const { response, by } = toOptions(
    flags.filter(({ kind }) => kind !== "pairs" && kind !== "lists"),
    given,
  );
  if (json && csv) throw usageError("Choose one of --json and --csv.");
  if (command === "glm" && response === undefined) throw usageError("Name the column to explain: --response NAME.");
  if (command === "compare" && by === undefined) throw usageError("Name the column of the two groups: --by NAME.");

  const saved = files.RESULT === undefined ? undefined : await readResult(files.RESULT);
  const data = await readData(files.FILE as string, given);
  const options = toOptions(flags, given, data.columns, (column) => cellsOf(data, column));
  if (process.stderr.isTTY && command !== "predict" && command !== "impute") options.onProgress = showProgress;
  const { result, output } = await CALLS[command](options, data, saved as Network | Regression)
    .finally(clearProgress)
    .catch((error) => {
      // What the reader guessed is often why the call failed.
      data.warnings.forEach(warn);
      throw error;
    });
  result.warnings.forEach(warn);
  // A bare list of probabilities would not say what they are of.
  if (json) return `${printableLines(JSON.stringify(command === "predict" ? output.rows : result, null, 2))}\n`;
  if (output.text && !csv) return asText(output.text);
  // A file keeps every character of a name; a terminal gets escapes.
  const text = formatCsv(output.rows, output.columns);
  return process.stdout.isTTY ? printableLines(text) : text;
}

function warn({ message }: Warning): void {
  process.stderr.write(`warning: ${printable(inFlags(message))}\n`);
}

const CLEAR_LINE = "\r\x1b[K";

function showProgress(progress: Progress | ResampleProgress): void {
  const { phase, iteration } = progress;
  const state =
    "total" in progress
      ? `${iteration} of ${progress.total}`
      : `iteration ${iteration}, criterion ${progress.criterion.toFixed(2)}`;
  process.stderr.write(`${CLEAR_LINE}${phase}: ${state}`);
}

function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
}

function fail(error: unknown): void {
  const known = error instanceof GemsError;
  const message = known ? inFlags(error.message) : String(error);
  process.exitCode = known ? (EXIT_CODES[error.code] ?? BAD_DATA) : FAULT;
  process.stderr.write(`error: ${printable(message)}\n${process.exitCode === BAD_USAGE ? "See gems --help.\n" : ""}`);
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as head may stop early.
  if (error.code !== "EPIPE") fail(new GemsError("bad_file", `Cannot write the result: ${error.message}.`));
});
run(process.argv.slice(2)).then((text) => process.stdout.write(text), fail);
