// How often 95% intervals cover, with the model given, when 30% of one predictor
// is missing at random and the chance of a hole depends on the response.
import { glm } from "gems-wasm";
import { random } from "../../designs/simulate.mjs";
import { logistic, mean, numberFlags, respond, sd } from "./support.mjs";

const { runs, seed, n } = numberFlags({ runs: 500, seed: 1, n: 300 });
const truth = { "(Intercept)": -0.3, gb: 0.6, x1: 0.8, x2: -0.5 };

// The chance of a hole given the response. Each averages about 0.3.
const chances = {
  binomial: (y) => (y ? 0.5 : 0.1),
  gaussian: (y) => logistic(1.2 * y - 1.2),
  poisson: (y) => (y >= 2 ? 0.6 : 0.15),
};

function simulate(family, lost, rng) {
  return Array.from({ length: n }, () => {
    const level = Number(rng.uniform() < 0.5);
    const x1 = 0.8 * (level - 0.5) + rng.normal();
    const x2 = 0.5 * x1 + rng.normal();
    const y = respond(family, truth["(Intercept)"] + truth.gb * level + truth.x1 * x1 + truth.x2 * x2, rng);
    const row = { y, g: "ab"[level], x1, x2 };
    return rng.uniform() < chances[family](y) ? { ...row, [lost]: null } : row;
  });
}

for (const family of Object.keys(chances)) {
  for (const lost of ["x1", "g"]) {
    const fits = [];
    for (let run = 0; run < runs; run++) {
      fits.push(await glm(simulate(family, lost, random(seed + run)), { response: "y", family, select: false }));
    }
    const missing = mean(fits.map((fit) => fit.forest.nodes.find((node) => node.name === lost).missing / n));
    console.log(`${family}, ${(100 * missing).toFixed(0)}% of ${lost} missing`);
    for (const [term, value] of Object.entries(truth)) {
      const rows = fits.map((fit) => fit.coefficients.find((row) => row.term === term));
      const covered = mean(
        rows.map((row) => Number(row.stdError !== null && row.confLow <= value && value <= row.confHigh)),
      );
      const estimates = rows.map((row) => row.estimate);
      const spread = `sd ${sd(estimates).toFixed(3)}, mean standard error ${mean(rows.map((row) => row.stdError)).toFixed(3)}`;
      console.log(
        `  ${term}: coverage ${(100 * covered).toFixed(1)}%, bias ${(mean(estimates) - value).toFixed(3)}, ${spread}`,
      );
    }
  }
}
