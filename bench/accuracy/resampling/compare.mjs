// How often compare rejects at the 5% level, when the groups share a network and when they do not.
// Flags: [DESIGN...] --runs 500 --resamples 19 --nodes 10 --seed 1 --options '{"transform":"latent"}'

import { answers, itemWeights } from "../../designs/items.mjs";
import { random } from "../../designs/simulate.mjs";
import { chosen, onThisThread, percent, table } from "../../support.mjs";
import { readFlags } from "../flags.mjs";

const gems = onThisThread();
const { runs, resamples, nodes, seed, options, names } = readFlags({
  runs: 500,
  seed: 1,
  options: {},
  resamples: 19,
  nodes: 10,
});
const weights = await itemWeights(nodes);
const strongest = Math.max(...weights.flatMap((row) => [...row]));
const changed = (change) => weights.map((row) => row.map(change));

const designs = {
  equal: [
    { n: 250, holes: 0.1 },
    { n: 250, holes: 0.1 },
  ],
  sizes: [{ n: 120 }, { n: 480 }],
  holes: [{ n: 250, holes: 0.35 }, { n: 250 }],
  "sizes-holes-means": [
    { n: 150, holes: 0.3, atRandom: true, shift: 0.8 },
    { n: 450, holes: 0.05 },
  ],
  likert: [
    { n: 200, holes: 0.05, scale: "ordinal" },
    { n: 400, holes: 0.3, scale: "ordinal" },
  ],
  "likert-means": [
    { n: 200, holes: 0.05, scale: "ordinal", shift: 0.8 },
    { n: 400, holes: 0.05, scale: "ordinal" },
  ],
  "edge-lost": [{ n: 500, holes: 0.1 }, { n: 500, holes: 0.1 }, changed((w) => (w === strongest ? 0 : w))],
  "all-weaker": [{ n: 500, holes: 0.1 }, { n: 500, holes: 0.1 }, changed((w) => 0.7 * w)],
};

const row = table(
  `compare, ${runs} runs; the strongest edge is ${strongest.toFixed(2)}`,
  "Design",
  "Structure",
  "Global strength",
);
for (const [name, [first, second, otherWeights = weights]] of chosen(designs, names)) {
  const rejected = { structure: 0, globalStrength: 0 };
  for (let run = 0; run < runs; run++) {
    const rng = random(1e5 * seed + run);
    const groups = [answers(weights, rng, first), answers(otherWeights, rng, second)];
    const data = Object.fromEntries(Object.keys(groups[0]).map((item) => [item, groups.flatMap((own) => own[item])]));
    data.group = data.q1.map((_, i) => Number(i >= first.n));
    const network = await gems.ggm(data, { exclude: ["group"], ...options });
    const comparison = await gems.compare(network, data, { by: "group", resamples, seed: run });
    for (const test in rejected) rejected[test] += comparison[test].pValue <= 0.05;
  }
  row(name, percent(rejected.structure / runs), percent(rejected.globalStrength / runs));
}
