// Estimates, intervals and selection on real predictors with a planted response, beside mice on the same tables.
// Usage: [DESIGN...] [--runs 100] [--seed 1] [--options JSON] [--peer]
// mice takes seconds a table, so its scores are stored in mice.json. --peer adds those that the runs lack.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { glm } from "gems-wasm";
import { chosen, mean, percent, standardError, table, withError } from "../../support.mjs";
import { readFlags } from "../flags.mjs";
import { scoreSelection } from "../score.mjs";
import { plantedData, population } from "./planted.mjs";
import { askR, covers } from "./support.mjs";

const { runs, seed, options, peer, names } = readFlags({ runs: 100, seed: 1, options: {}, peer: false });
const files = {
  items: { file: "bfi.csv", from: 5, to: 20 },
  houses: { file: "ames.csv", from: 0, to: 16 },
  shapes: { file: "vehicle.csv", from: 0, to: 12 },
  credit: { file: "credit_data.csv", from: 1, to: 14 },
  tumours: { file: "rotterdam.csv", from: 0, to: 10 },
};
const designs = {};
for (const [name, file] of Object.entries(files)) {
  for (const family of ["gaussian", "binomial"]) designs[`${name}-${family}`] = { ...file, family, n: 500 };
}
designs["houses-tall"] = { ...files.houses, family: "gaussian", n: 2900 };
designs["credit-tall"] = { ...files.credit, family: "binomial", n: 4000 };

/** `error` is in standard errors of the complete table's fit, so about 1 with no holes. */
function score(answer, planted) {
  const terms = planted.best
    .filter(({ term, stdError }) => term in planted.truth && stdError)
    .map(({ term, stdError }) => {
      const [row, truth] = [answer.coefficients.find((other) => other.term === term), planted.truth[term]];
      return {
        gap: ((row?.estimate ?? 0) - truth) / stdError,
        covered: covers(row, truth),
        given: row?.confLow != null,
        acts: truth !== 0,
      };
    });
  return {
    coverage: mean(terms.map(({ covered }) => covered)),
    acting: mean(terms.filter(({ acts }) => acts).map(({ covered }) => covered)),
    withheld: terms.filter(({ given }) => !given).length,
    error: Math.sqrt(mean(terms.map(({ gap }) => gap ** 2))),
    mcc: scoreSelection(answer, planted).mcc,
    seconds: answer.seconds,
  };
}

/** The coefficients of the model with every predictor, the selection, and the CPU time of both. */
async function ours(data, family) {
  const start = process.cpuUsage();
  const { coefficients } = await glm(data, { response: "y", family, select: false, ...options });
  const { selected } = await glm(data, { response: "y", family, ...options });
  const { user, system } = process.cpuUsage(start);
  return { coefficients, selected, seconds: (user + system) / 1e6 };
}

// For each design, a list of scores whose first is that of seed 1.
const store = new URL("mice.json", import.meta.url);
const stored = existsSync(store) ? JSON.parse(readFileSync(store, "utf8")) : {};
const SCORES = ["coverage", "withheld", "error", "mcc", "seconds"];

function addPeer(name, samples) {
  const lacking = samples.filter((sample) => !stored[name]?.error[sample.seed - 1]);
  stored[name] ??= Object.fromEntries(SCORES.map((key) => [key, []]));
  for (const [k, answer] of askR(
    "mice",
    lacking.map(({ data }) => ({ data })),
  ).entries()) {
    const scores = score(answer, lacking[k]);
    for (const key of SCORES) stored[name][key][lacking[k].seed - 1] = Number(scores[key].toFixed(3));
  }
  writeFileSync(store, JSON.stringify(stored));
}

const own = ["Coverage", "Of true effects", "Withheld", "Error", "MCC"];
const headings = [...own, "Runs with mice", "Coverage", "Error", "MCC", "Times faster"];
const row = table("Real predictors: all runs, then glm / mice on the runs that both have", "Design", ...headings);
const shared = [];
for (const [name, design] of chosen(designs, names)) {
  const columns = await population(design);
  const samples = [];
  for (let run = seed; run < seed + runs; run++) {
    const sample = { ...plantedData(columns, design, run), seed: run };
    sample.best = (await glm(sample.complete, { response: "y", family: design.family, select: false })).coefficients;
    samples.push({ ...sample, scores: score(await ours(sample.data, design.family), sample) });
  }
  if (peer) addPeer(name, samples);
  const all = (key) => samples.map(({ scores }) => scores[key]);
  const both = samples.filter((sample) => stored[name]?.error[sample.seed - 1]);
  const pairs = (key) => both.map((sample) => [sample.scores[key], stored[name][key][sample.seed - 1]]);
  const means = (key) => [0, 1].map((side) => mean(pairs(key).map((pair) => pair[side])));
  const beside = (key, show = (value) => value.toFixed(3)) => means(key).map(show).join(" / ");
  const against = () => [
    beside("coverage", percent),
    beside("error"),
    beside("mcc"),
    means("seconds")[1] / means("seconds")[0],
  ];
  row(
    name,
    `${percent(mean(all("coverage")))} ± ${(100 * standardError(all("coverage"))).toFixed(1)}`,
    percent(mean(all("acting"))),
    all("withheld").reduce((sum, count) => sum + count),
    withError(all("error"), 2),
    withError(all("mcc"), 2),
    both.length,
    ...(both.length > 0 ? against() : []),
  );
  if (both.length > 1) shared.push({ pairs, means });
}

console.log();
for (const key of shared.length > 0 ? ["coverage", "error", "mcc", "seconds"] : []) {
  const [mine, theirs] = [0, 1].map((side) => mean(shared.map(({ means }) => means(key)[side])).toFixed(3));
  const errors = shared.map(({ pairs }) => standardError(pairs(key).map(([a, b]) => a - b)));
  const error = (Math.hypot(...errors) / errors.length).toFixed(3);
  console.log(`Mean ${key}: glm ${mine}, mice ${theirs}; the difference has a standard error of ${error}`);
}
