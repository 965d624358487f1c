// Recovers the network of 25 personality items from simulated answers, of which 15% are missing.
// Flags: [SCALE...] --runs 10 --seed 1 --options JSON, or --peer for qgraph's EBICglasso.
import { ggm } from "gems-wasm";
import {
  answers,
  centred,
  itemWeights,
  partialCorrelations,
  precisionFrom,
  withUnitVariances,
} from "../designs/items.mjs";
import { dot } from "../designs/matrix.mjs";
import { random } from "../designs/simulate.mjs";
import { runPeer } from "../peers.mjs";
import { chosen, table, withError } from "../support.mjs";
import { readFlags } from "./flags.mjs";
import { precisionOf, scorePrecision } from "./score.mjs";

const { runs, seed, options, peer, names } = readFlags({
  runs: 10,
  seed: 1,
  options: { transform: "latent", shrink: true },
  peer: false,
});
const ROWS = {
  normal: [150, 400, 1000, 2500],
  ordinal: [150, 400, 1000, 2500],
  binary: [400, 2500],
  outliers: [400, 2500],
};
/** The peer gets the correlations that suit the scale. */
const CORRELATIONS = { normal: "pearson", ordinal: "polychoric", binary: "polychoric", outliers: "spearman" };

const pairs = (matrix) => matrix.flatMap((row, i) => [...row.slice(0, i)]);
const strengths = (matrix) => matrix.map((row) => row.reduce((sum, weight) => sum + Math.abs(weight), 0));

function correlation(first, second) {
  const [a, b] = [centred(first), centred(second)];
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;
}

const truth = await itemWeights(25);
const headings = ["MCC", "Weights", "Strength", "kl", "Share of edges that are true"];
const row = table(`Questionnaires, ${runs} runs`, "Scale", "Rows", ...headings);
for (const [scale, sizes] of chosen(ROWS, names)) {
  for (const n of sizes) {
    const scores = [];
    for (let run = 0; run < runs; run++) {
      const data = answers(truth, random(seed + run), { n, scale, holes: 0.15 });
      const network = peer ? runPeer("ebicGlasso", data, CORRELATIONS[scale]) : await ggm(data, options);
      const estimate = withUnitVariances(precisionOf(network, Object.keys(data)));
      const { mcc, kl, ppv } = scorePrecision(estimate, precisionFrom(truth));
      const agreement = (part) => correlation(part(partialCorrelations(estimate)), part(truth));
      scores.push([mcc, agreement(pairs), agreement(strengths), kl, ppv]);
    }
    row(scale, n, ...headings.map((_, k) => withError(scores.map((score) => score[k]))));
  }
}
