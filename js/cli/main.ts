// The gems command.

import type { Progress } from "../calls/fit.types.ts";
import type { GlmOptions } from "../calls/glm.types.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
import { ggm, glm, readTable } from "../index.ts";
import type { ReadOptions } from "../read/types.ts";
import { parseArguments } from "./arguments.ts";
import { FLAGS, kebab, usageError } from "./flags.ts";
import { HELP } from "./help.ts";
import { readInput } from "./input.ts";
import { toOptions } from "./options.ts";
import { asCsv, asJson, asText, printable } from "./report.ts";

const BAD_DATA = 1;
const BAD_USAGE = 2;
const FAULT = 3;
const EXIT_CODES: Record<string, number> = {
  bad_option: BAD_USAGE,
  unknown_column: BAD_USAGE,
  internal: FAULT,
  load_failed: FAULT,
};

const DELIMITERS = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
  ["comma", ","],
  ["semicolon", ";"],
]);

async function run(args: string[]): Promise<string> {
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (flags.includes("--help") || flags.includes("-h") || args[0] === "help") return HELP;
  if (flags.includes("--version")) return `${GEMS_VERSION}\n`;

  const { command, file, given } = parseArguments(args);
  const fitFlags = [...FLAGS[command], ...FLAGS.fit];
  const output = toOptions(FLAGS.output, given);
  // Usage is checked before a file is read or standard input awaited.
  const { response } = toOptions(
    fitFlags.filter(({ kind }) => kind !== "pairs"),
    given,
  );
  if (output.json && output.csv) throw usageError("Choose one of --json and --csv.");
  if (file === undefined) throw usageError(`Name a file, or - for standard input: gems ${command} FILE.`);
  if (command === "glm" && response === undefined) throw usageError("Name the column to explain: --response NAME.");
  const reading: ReadOptions = toOptions(FLAGS.read, given);
  if (reading.delimiter !== undefined) reading.delimiter = DELIMITERS.get(reading.delimiter) ?? reading.delimiter;

  const data = await read(await readInput(file), reading);
  const options = {
    ...toOptions(fitFlags, given, data.columns),
    ...(process.stderr.isTTY && { onProgress: showProgress }),
  };
  const fitting = command === "ggm" ? ggm(data, options) : glm(data, options as GlmOptions);
  const result = await fitting.finally(clearProgress).catch((error) => {
    // What the reader guessed is often why the fit failed.
    data.warnings.forEach(warn);
    throw error;
  });
  result.warnings.forEach(warn);
  if (output.json) return asJson(result);
  return output.csv ? asCsv(result, process.stdout.isTTY) : asText(result);
}

/** "--sheet 2" means the sheet of that name if there is one, and else the second. */
async function read(bytes: Uint8Array, options: ReadOptions) {
  try {
    return await readTable(bytes, options);
  } catch (error) {
    const position =
      /^[1-9]\d*$/.test(String(options.sheet)) && error instanceof GemsError && error.code === "bad_option";
    if (!position) throw error;
    return readTable(bytes, { ...options, sheet: Number(options.sheet) });
  }
}

const OPTION_NAMES = Object.values(FLAGS).flatMap((flags) => flags.map(({ option }) => option));
const OPTION_MENTION = new RegExp(
  `"(?:[^"\\\\]|\\\\.)*"|\\b([Oo]ption) (${OPTION_NAMES.join("|")})\\b(?:: \\[([^\\]]*)\\])?`,
  "g",
);

/** Rewrites the library's "option maxIterations" as "option --max-iterations", leaving quoted text alone. */
function inFlags(message: string): string {
  return message.replace(OPTION_MENTION, (whole, word?: string, option = "", list?: string) =>
    word ? `${word} --${kebab(option)}${list ? ` ${list.replaceAll(" ", "")}` : ""}` : whole,
  );
}

function warn({ message }: Warning): void {
  process.stderr.write(`warning: ${printable(inFlags(message))}\n`);
}

const CLEAR_LINE = "\r\x1b[K";

function showProgress({ phase, iteration, criterion }: Progress): void {
  process.stderr.write(`${CLEAR_LINE}${phase}: iteration ${iteration}, criterion ${criterion.toFixed(2)}`);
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
