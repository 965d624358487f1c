// How often the checks of a table find a planted fault, and how often they warn of a sound table.
// Flags: --runs 20 --seed 1. With --tables FOLDER, it instead lists their warnings for a network of each CSV file there.
import { readdirSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { readTable } from "gems-wasm";
import { FAULTS, SOUND } from "../designs/faults.mjs";
import { random } from "../designs/simulate.mjs";
import { fits, table } from "../support.mjs";

const text = (fallback) => ({ type: "string", default: fallback });
const { values: flags } = parseArgs({ options: { runs: text("20"), seed: text("1"), tables: text("") } });
const CODES = new Set(Object.values(FAULTS).map(([code]) => code));
const OPTIONS = { ggm: { maxIterations: 50 }, glm: { response: "y" } };

async function count(kind, design, counts) {
  let runs = 0;
  for (let run = 0; run < flags.runs; run++) {
    const { warnings } = await fits[kind](design(random(Number(flags.seed) + run)), OPTIONS[kind]);
    runs += warnings.some(counts);
  }
  return runs;
}

if (flags.tables) {
  const row = table("Warnings on real tables", "Table", "Code", "Message");
  for (const file of readdirSync(flags.tables).filter((name) => name.endsWith(".csv"))) {
    const rows = await readTable(readFileSync(`${flags.tables}/${file}`));
    const { warnings } = await fits.ggm(rows, OPTIONS.ggm).catch((error) => ({ warnings: [error] }));
    for (const { code, message } of warnings) if (CODES.has(code)) row(file, code, message);
  }
} else {
  let row = table(`Planted faults found, of ${flags.runs}`, "Fault", "ggm", "glm");
  for (const [name, [code, first, design, kinds = ["ggm", "glm"]]] of Object.entries(FAULTS)) {
    const found = (warning) => warning.code === code && (first === null || warning.columns[0] === first);
    const cells = [];
    for (const kind of ["ggm", "glm"]) cells.push(kinds.includes(kind) ? await count(kind, design, found) : "");
    row(name, ...cells);
  }
  row = table(`False alarms, of ${flags.runs}`, "Sound table", "ggm", "glm");
  for (const [name, design] of Object.entries(SOUND)) {
    const alarm = ({ code }) => CODES.has(code);
    row(name, await count("ggm", design, alarm), await count("glm", design, alarm));
  }
}
