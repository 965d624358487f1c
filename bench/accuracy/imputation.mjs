// Hides a fifth of the observed cells of real tables, and fills them again.
// Flags: --runs 10, --options JSON for the networks, and --against FILE, another build's dist/node.js, to fill the same cells.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { random } from "../designs/simulate.mjs";
import { fileColumns, mean, root, table } from "../support.mjs";

const text = (fallback) => ({ type: "string", default: fallback });
const { values: flags } = parseArgs({
  options: { runs: text("10"), options: text("{}"), against: text("") },
});
const builds = { this: await import("gems-wasm") };
if (flags.against) builds.other = await import(pathToFileURL(resolve(flags.against)));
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
  const scale = answers.size <= 16;
  const nearest = (value) => [...answers].reduce((a, b) => (Math.abs(b - value) < Math.abs(a - value) ? b : a));
  const drawn = draws.flatMap((draw) => hidden.map((i) => draw[i]));
  const positive = seen.every((value) => value >= 0);
  return {
    scale,
    rmse: rms(errors),
    rounded: scale ? rms(hidden.map((i) => (nearest(filled[i]) - values[i]) / sd)) : rms(errors),
    mae: mean(errors.map(Math.abs)),
    pooled: rms(hidden.map((i) => (mean(draws.map((draw) => draw[i])) - values[i]) / sd)),
    impossible: mean(drawn.map((value) => Number(scale ? !answers.has(value) : positive && value < 0))),
    shape: distance(drawn, seen),
  };
}

/** The scores of every numeric column of every table, with the holes of one run. */
async function scoreRun(gems, kind, run) {
  const scores = [];
  for (const [name, response] of Object.entries(TABLES)) {
    const { id: _, ...whole } = await fileColumns(`${root}testdata/data/${name}.csv`);
    const names = Object.keys(whole).filter((column) => column !== response && isNumeric(whole[column]));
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
  return scores;
}

function withError(values) {
  const error = rms(values.map((value) => value - mean(values))) / Math.sqrt(values.length - 1);
  return `${mean(values).toFixed(3)} ± ${error.toFixed(3)}`;
}

const FIGURES = {
  rmse: "RMSE",
  rounded: "RMSE of the nearest answer",
  mae: "MAE",
  pooled: "RMSE of the mean of 10 draws",
  impossible: "Impossible draws",
  shape: "KS distance",
};
const row = table(`Hidden cells, over ${flags.runs} runs`, "Fit", "Columns", "Build", ...Object.values(FIGURES));
for (const kind of ["ggm", "glm"]) {
  const runs = { this: [], other: [] };
  for (const [build, gems] of Object.entries(builds)) {
    for (let run = 0; run < flags.runs; run++) runs[build].push(await scoreRun(gems, kind, run));
  }
  for (const [label, scale] of Object.entries({ measures: false, "short scales": true })) {
    const average = (scores, figure) =>
      mean(scores.filter((score) => score.scale === scale).map((score) => score[figure]));
    const print = (build, ofRun) =>
      row(
        kind,
        label,
        build,
        ...Object.keys(FIGURES).map((figure) => withError(runs.this.map((_, run) => ofRun(run, figure)))),
      );
    for (const build of Object.keys(builds)) print(build, (run, figure) => average(runs[build][run], figure));
    if (flags.against)
      print("difference", (run, figure) => average(runs.this[run], figure) - average(runs.other[run], figure));
  }
}
