// Fits 200 rows of the real items of bfi.csv, and judges the fits on the other rows and on hidden cells.
// Flags: --runs 10 --seed 1, and --peer to add mice.
import { ggm, impute } from "gems-wasm";
import { realItems } from "../designs/items.mjs";
import { cholesky, dot, logDeterminant } from "../designs/matrix.mjs";
import { random, shuffled } from "../designs/simulate.mjs";
import { runPeer } from "../peers.mjs";
import { mean, table, withError } from "../support.mjs";
import { readFlags } from "./flags.mjs";
import { precisionOf } from "./score.mjs";

const { runs, seed, peer } = readFlags({ runs: 10, seed: 1, peer: false });
const SETTINGS = { default: {}, shrink: { shrink: true }, "latent, shrink": { transform: "latent", shrink: true } };
const [FITTED, HIDDEN] = [200, 0.15];

const items = await realItems(25);
const names = Object.keys(items);
const people = items[names[0]].map((_, i) => names.map((name) => items[name][i]));
const columnsOf = (rows) => Object.fromEntries(names.map((name, j) => [name, rows.map((row) => row[j])]));

function logLikelihoodPerRow(network, rows) {
  const precision = precisionOf(network, names);
  const distances = rows.map((row) => {
    const gap = row.map((value, j) => value - network.nodes[j].mean);
    const pull = precision.map((own) => dot(own, gap));
    return dot(gap, pull);
  });
  return (logDeterminant(cholesky(precision)) - mean(distances) - names.length * Math.log(2 * Math.PI)) / 2;
}

const scores = {};
const note = (method, figures) => {
  scores[method] ??= [];
  scores[method].push(figures);
};
for (let run = 0; run < runs; run++) {
  const rng = random(seed + run);
  const order = shuffled(people, rng);
  const [few, rest] = [order.slice(0, FITTED), order.slice(FITTED).filter((row) => !row.includes(null))];
  const masked = few.map((row) => row.map((value) => (rng.uniform() < HIDDEN ? null : value)));
  const errorsOf = (filled) => {
    const errors = few.flatMap((row, i) =>
      row.flatMap((value, j) => (value === masked[i][j] ? [] : filled[i][names[j]] - value)),
    );
    return [Math.sqrt(mean(errors.map((error) => error ** 2))), mean(errors.map(Math.abs))];
  };
  const baseline = logLikelihoodPerRow(await ggm(columnsOf(few)), rest);
  for (const [method, options] of Object.entries(SETTINGS)) {
    // The likelihood of hidden variables is on another scale.
    const gain = options.transform ? null : logLikelihoodPerRow(await ggm(columnsOf(few), options), rest) - baseline;
    note(method, [gain, ...errorsOf(await impute(await ggm(columnsOf(masked), options), columnsOf(masked)))]);
  }
  if (peer) {
    const { filled } = runPeer("miceMean", columnsOf(masked));
    const rounded = filled.map((row) => Object.fromEntries(names.map((name) => [name, Math.round(row[name])])));
    note("mice, mean of 10 draws", [null, ...errorsOf(filled)]);
    note("the same, rounded to an answer", [null, ...errorsOf(rounded)]);
  }
}

const headings = ["Held-out log-likelihood a row, over the default", "RMSE of hidden cells", "Mean absolute error"];
const row = table(`200 rows of bfi.csv, ${runs} runs`, "Method", ...headings);
for (const [method, all] of Object.entries(scores)) {
  row(method, ...headings.map((_, k) => (all[0][k] === null ? "" : withError(all.map((figures) => figures[k])))));
}
