// Chooses the default gamma, on designs and seeds other than those of the paper's tables. Each column
// is the mean Matthews correlation with gamma = max(0, level - ln n / (2 ln p)).
import { glm } from "gems-wasm";
import { logisticData } from "../../designs/simulate.mjs";
import { scoreSelection } from "../score.mjs";
import { chainData, mean, readFlags } from "./support.mjs";

const { runs, seed } = readFlags({ runs: 25, seed: 9001 });
const levels = [0.75, 0.9, 1.05];
const slopes = [0.6, -0.5, 0.4, -0.3, 0.3];
const designs = [
  [logisticData, { family: "binomial", p: 15, q: 15, n: 150, rate: 0.25 }],
  [logisticData, { family: "binomial", p: 60, q: 60, n: 300, rate: 0.15 }],
  [logisticData, { family: "binomial", p: 150, q: 150, n: 150, rate: 0.05 }],
  [chainData, { family: "gaussian", n: 120, p: 40, rho: 0.5, slopes, rate: 0.2 }],
  [chainData, { family: "gaussian", n: 150, p: 250, rho: 0.3, slopes, rate: 0.1 }],
  [chainData, { family: "poisson", n: 100, p: 100, rho: 0.5, slopes, rate: 0.1 }],
];

const show = (values) => values.map((value) => value.toFixed(3)).join("  ");
console.log(`${show(levels)}  level`);
const table = [];
for (const [simulate, design] of designs) {
  const gammas = levels.map((level) =>
    Math.max(0, level - Math.log(design.n) / (2 * Math.log(design.p + (design.q ?? 0)))),
  );
  const scores = new Map(gammas.map((gamma) => [gamma, []]));
  for (let run = 0; run < runs; run++) {
    const sample = simulate(design, seed + run);
    for (const [gamma, values] of scores) {
      values.push(scoreSelection(await glm(sample.data, { response: "y", family: design.family, gamma }), sample).mcc);
    }
  }
  table.push(gammas.map((gamma) => mean(scores.get(gamma))));
  console.log(`${show(table.at(-1))}  ${JSON.stringify({ ...design, slopes: undefined })}`);
}
console.log(`${show(levels.map((_, k) => mean(table.map((row) => row[k]))))}  mean`);
