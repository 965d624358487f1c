// How often the bootstrap's ranges hold the true weight of an edge, and the true centralities of a node.
// Flags: [ROWS...] --runs 10 --resamples 100 --seed 1 --options '{"shrink":true}'

import { answers, itemWeights } from "../../designs/items.mjs";
import { random } from "../../designs/simulate.mjs";
import { chosen, onThisThread, percent, table } from "../../support.mjs";
import { readFlags } from "../flags.mjs";

const gems = onThisThread();
const { runs, resamples, seed, options, names } = readFlags({ runs: 10, seed: 1, options: {}, resamples: 100 });
const weights = await itemWeights(25);
const kinds = ["True edges", "Edges of 0.15 or more", "Absent edges", "Strength", "Expected influence"];

const row = table(`Share of ranges that hold the truth, ${runs} runs`, "Rows", ...kinds);
for (const [name, n] of chosen({ 400: 400, 2500: 2500 }, names)) {
  const outcomes = kinds.map(() => []);
  const note = (kind, { low, high }, truth) => outcomes[kind].push(low <= truth && truth <= high);
  for (let run = 0; run < runs; run++) {
    const data = answers(weights, random(1e5 * seed + run), { n, holes: 0.15 });
    const { edges, nodes } = await gems.bootstrap(await gems.ggm(data, options), data, { resamples, seed: run });
    const ranges = new Map(edges.map((edge) => [`${edge.source} ${edge.target}`, edge]));
    for (const [j, own] of weights.entries()) {
      for (const [i, weight] of own.slice(0, j).entries()) {
        const range = ranges.get(`q${i + 1} q${j + 1}`) ?? { low: 0, high: 0 };
        note(weight === 0 ? 2 : 0, range, weight);
        if (Math.abs(weight) >= 0.15) note(1, range, weight);
      }
      note(
        3,
        nodes[j].strength,
        own.reduce((sum, weight) => sum + Math.abs(weight), 0),
      );
      note(
        4,
        nodes[j].expectedInfluence,
        own.reduce((sum, weight) => sum + weight),
      );
    }
  }
  row(name, ...outcomes.map((held) => percent(held.filter(Boolean).length / held.length)));
}
