// Hides a fifth of the observed cells of real tables, and fills them again.
// Flags: --runs 3, --options JSON for the networks, and --entry FILE to measure another build's dist/node.js.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { random } from "../designs/simulate.mjs";
import { fileColumns, mean, root, table } from "../support.mjs";

const text = (fallback) => ({ type: "string", default: fallback });
const { values: flags } = parseArgs({
  options: { runs: text("3"), options: text("{}"), entry: text(`${root}dist/node.js`) },
});
const gems = await import(pathToFileURL(resolve(flags.entry)));
const TABLES = { pima: "diabetes", airquality: "Temp", pbc: "albumin", bfi: "age", credit_data: "Status" };
const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));
const isNumeric = (values) => values.every((value) => typeof value !== "string");

/** The largest gap between two samples' distribution functions. */
function distance(a, b) {
  const share = (values, cut) => values.filter((value) => value <= cut).length / values.length;
  const cuts = [...new Set(b)].slice(0, 100);
  return Math.max(...cuts.map((cut) => Math.abs(share(a, cut) - share(b, cut))));
}

/** Errors are in units of the column's standard deviation. */
function scoreColumn(values, hidden, filled, draws) {
  const seen = values.filter((value) => value !== null);
  const [centre, answers] = [mean(seen), new Set(seen)];
  const sd = rms(seen.map((value) => value - centre));
  const errors = hidden.map((i) => (filled[i] - values[i]) / sd);
  const drawn = draws.flatMap((draw) => hidden.map((i) => draw[i]));
  const positive = seen.every((value) => value >= 0);
  return {
    scale: answers.size <= 16,
    rmse: rms(errors),
    mae: mean(errors.map(Math.abs)),
    pooled: rms(hidden.map((i) => (mean(draws.map((draw) => draw[i])) - values[i]) / sd)),
    impossible: mean(drawn.map((value) => Number(answers.size <= 16 ? !answers.has(value) : positive && value < 0))),
    shape: distance(drawn, seen),
    spread: rms(drawn.map((value) => value - centre)) / sd,
  };
}

const FIGURES = ["rmse", "mae", "pooled", "impossible", "shape", "spread"];
const row = table(
  "Hidden cells",
  "Table",
  "Fit",
  "Columns",
  "RMSE",
  "MAE",
  "RMSE of the mean of 10 draws",
  "Impossible draws",
  "KS distance",
  "SD ratio",
);
for (const [name, response] of Object.entries(TABLES)) {
  const { id: _, ...whole } = await fileColumns(`${root}testdata/data/${name}.csv`);
  const names = Object.keys(whole).filter((column) => column !== response && isNumeric(whole[column]));
  for (const kind of ["ggm", "glm"]) {
    const scores = [];
    for (let run = 0; run < flags.runs; run++) {
      const [rng, data] = [random(run), { ...whole }];
      for (const column of names) data[column] = whole[column].map((value) => (rng.uniform() < 0.2 ? null : value));
      const result = await (kind === "ggm" ? gems.ggm(data, JSON.parse(flags.options)) : gems.glm(data, { response }));
      const tables = [await gems.impute(result, data), ...(await gems.impute(result, data, { draws: 10 }))];
      for (const column of names) {
        const hidden = [...whole[column].keys()].filter((i) => data[column][i] !== whole[column][i]);
        const [filled, ...draws] = tables.map((rows) => rows.map((each) => each[column]));
        scores.push(scoreColumn(whole[column], hidden, filled, draws));
      }
    }
    for (const [label, scale] of [
      ["measures", false],
      ["short scales", true],
    ]) {
      const some = scores.filter((score) => score.scale === scale);
      if (some.length > 0)
        row(name, kind, label, ...FIGURES.map((figure) => mean(some.map((score) => score[figure])).toFixed(3)));
    }
  }
}
