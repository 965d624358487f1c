// Times readTable against d3.csvParse with autoType on numeric CSV, each in a process of its own, in turns.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { autoType, csvParse } from "d3-dsv";
import { readTable } from "gems-wasm";
import { randomness } from "../../test/support/random.js";
import { median, table } from "../support.mjs";

const [ROWS, COLUMNS, TURNS] = [2_000_000, 10, 3];
const READERS = {
  readTable,
  "d3.csvParse": (bytes) => csvParse(new TextDecoder().decode(bytes), autoType),
};

/** Normal numbers with three decimals, of which a tenth are blank. */
function numericCsv(rows) {
  const { normal, uniform } = randomness(1);
  const line = (cell) => `${Array.from({ length: COLUMNS }, cell).join(",")}\n`;
  const block = Array.from({ length: 10_000 }, () => line(() => (uniform() < 0.1 ? "" : normal().toFixed(3))));
  return Buffer.concat([
    Buffer.from(line((_, j) => `x${j}`)),
    ...new Array(Math.ceil(rows / 10_000)).fill(Buffer.from(block.join(""))),
  ]);
}

const script = fileURLToPath(import.meta.url);

export function measureReading() {
  const row = table(
    `Reading ${ROWS} rows of ${COLUMNS} numbers, median of ${TURNS}`,
    "Reader",
    "Seconds",
    "CPU seconds",
    "Peak MB",
  );
  const names = Object.keys(READERS);
  const turns = Array.from({ length: TURNS }, () =>
    names.map((name) => JSON.parse(execFileSync(process.execPath, [script, name]))),
  );
  const [ours, theirs] = names.map((name, reader) => {
    const run = turns[0][reader].map((_, k) => median(turns.map((turn) => turn[reader][k])));
    row(name, run[0].toFixed(1), run[1].toFixed(1), run[2].toFixed(0));
    return run;
  });
  row("ratio", ...ours.map((figure, k) => (figure / theirs[k]).toFixed(2)));
}

if (process.argv[1] === script) {
  const bytes = numericCsv(ROWS);
  const [start, used] = [performance.now(), process.cpuUsage()];
  const { length } = await READERS[process.argv[2]](bytes);
  if (length !== ROWS) throw new Error(`${length} rows were read.`);
  const { user, system } = process.cpuUsage(used);
  console.log(
    JSON.stringify([(performance.now() - start) / 1e3, (user + system) / 1e6, process.resourceUsage().maxRSS / 1e3]),
  );
}
