// Times readTable against d3.csvParse with autoType on numeric CSV, each in a process of its own.
// Usage: node bench/speed/reading.mjs [ROWS]

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { autoType, csvParse } from "d3-dsv";
import { readTable } from "gems-wasm";
import { randomness } from "../../test/support/random.js";

const COLUMNS = 10;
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

const [rows = "2000000", reader] = process.argv.slice(2);
if (reader) {
  const bytes = numericCsv(Number(rows));
  const [start, used] = [performance.now(), process.cpuUsage()];
  const { length } = await READERS[reader](bytes);
  const { user, system } = process.cpuUsage(used);
  const [seconds, cpu] = [(performance.now() - start) / 1e3, (user + system) / 1e6];
  console.log(JSON.stringify({ length, seconds, cpu, megabytes: process.resourceUsage().maxRSS / 1e3 }));
} else {
  const runs = Object.keys(READERS).map((name) => {
    const run = JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), rows, name]));
    console.log(
      `${name}: ${run.length} rows in ${run.seconds.toFixed(1)} s (${run.cpu.toFixed(1)} s of CPU), peak ${run.megabytes.toFixed(0)} MB`,
    );
    return run;
  });
  const ratio = (key) => (runs[0][key] / runs[1][key]).toFixed(2);
  console.log(`readTable takes ${ratio("seconds")} times the time and ${ratio("cpu")} times the CPU time`);
}
