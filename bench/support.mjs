// What the benchmarks share: timing, tables of figures, and the Go toolchain.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createEngine, ggm, glm, readTable } from "gems-wasm";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const manifest = JSON.parse(readFileSync(`${root}package.json`, "utf8"));

export const fits = { ggm, glm };

/** For many small fits, which a worker would only slow down. */
export const onThisThread = () => createEngine({ worker: false });

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function sd(values) {
  const centre = mean(values);
  return Math.sqrt((mean(values.map((value) => (value - centre) ** 2)) * values.length) / (values.length - 1));
}

export const standardError = (values) => sd(values) / Math.sqrt(values.length);

/** A mean with its standard error. */
export const withError = (values, digits = 3) =>
  `${mean(values).toFixed(digits)} ± ${standardError(values).toFixed(digits)}`;

export const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** The entries of `all` that are named, or every one. */
export function chosen(all, names) {
  const unknown = names.find((name) => !Object.hasOwn(all, name));
  if (unknown) throw new Error(`There is no "${unknown}". Choose from ${Object.keys(all).join(", ")}.`);
  return Object.entries(all).filter(([name]) => names.length === 0 || names.includes(name));
}

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

export const peakMiB = () => process.resourceUsage().maxRSS / 1024;

/** Columns `from` to `to` of a file, as an object of columns. */
export async function fileColumns(path, from = 0, to = undefined) {
  const rows = await readTable(readFileSync(path));
  return Object.fromEntries(rows.columns.slice(from, to).map((name) => [name, rows.map((row) => row[name])]));
}

export function go(args, env = {}) {
  const options = { cwd: root, encoding: "utf8" };
  return execFileSync("go", args, {
    ...options,
    env: { ...process.env, GOTOOLCHAIN: manifest.config.goToolchain, ...env },
  });
}

export const WASM = { GOOS: "js", GOARCH: "wasm" };

const format = (cell) => (typeof cell === "number" && !Number.isInteger(cell) ? Number(cell.toPrecision(3)) : cell);

/** Prints the head of a Markdown table, and returns a function that prints a row. */
export function table(title, ...headings) {
  const row = (...cells) => console.log(`| ${cells.map(format).join(" | ")} |`);
  console.log(`\n## ${title}\n`);
  row(...headings);
  row(...headings.map(() => "---"));
  return row;
}
