// How often 95% intervals cover in each family, with the model given, when predictors
// are missing at random and the chance of a hole depends on the response.
// Usage: [FAMILY...] [--runs 500] [--seed 1] [--n 300] [--options JSON]
import { glm } from "gems-wasm";
import { random } from "../../designs/simulate.mjs";
import { chosen, mean, percent, table } from "../../support.mjs";
import { readFlags } from "../flags.mjs";
import { covers, logistic, MULTIPLES, respond, THRESHOLDS } from "./support.mjs";

const { runs, seed, n, options, names } = readFlags({ runs: 500, seed: 1, n: 300, options: {} });
const slopes = { gb: 0.6, x1: 0.8, x2: -0.5 };
const plain = { "(Intercept)": -0.3, ...slopes };
const counts = { truth: plain, chance: (y) => (y >= 2 ? 0.6 : 0.15), exposure: "time" };

// Each chance of a hole, given the response, averages about 0.3.
const families = {
  binomial: { truth: plain, chance: (y) => (y ? 0.5 : 0.1) },
  gaussian: { truth: plain, chance: (y) => logistic(1.2 * y - 1.2) },
  poisson: counts,
  negbin: counts,
  ordinal: {
    truth: { ...Object.fromEntries(THRESHOLDS.map((cut, k) => [`${k}|${k + 1}`, cut + 0.3])), ...slopes },
    chance: (y) => 0.1 + 0.15 * y,
  },
  multinomial: {
    truth: Object.fromEntries(
      [1, 2].flatMap((k) => Object.entries(plain).map(([term, value]) => [`${k}:${term}`, MULTIPLES[k] * value])),
    ),
    chance: (y) => [0.1, 0.5, 0.3][y],
  },
};

function simulate(family, lost, rng) {
  const { chance, exposure } = families[family];
  return Array.from({ length: n }, () => {
    const level = Number(rng.uniform() < 0.5);
    const x1 = 0.8 * (level - 0.5) + rng.normal();
    const x2 = 0.5 * x1 + rng.normal();
    const time = exposure ? rng.between(0.3, 2) : 1;
    const eta = plain["(Intercept)"] + slopes.gb * level + slopes.x1 * x1 + slopes.x2 * x2 + Math.log(time);
    const row = { y: respond(family, eta, rng), g: "ab"[level], x1, x2, ...(exposure && { time }) };
    for (const name of lost) if (rng.uniform() < chance(row.y)) row[name] = null;
    return row;
  });
}

const losses = { "A number is missing": ["x1"], "A factor is missing": ["g"], "All three are": ["g", "x1", "x2"] };
const row = table("Coverage: the mean over the coefficients, and their range", "Family", ...Object.keys(losses));
for (const [family, { truth, exposure }] of chosen(families, names)) {
  const cells = [];
  for (const lost of Object.values(losses)) {
    const fits = [];
    for (let run = 0; run < runs; run++) {
      const data = simulate(family, lost, random(seed + run));
      fits.push((await glm(data, { response: "y", family, exposure, select: false, ...options })).coefficients);
    }
    const shares = Object.entries(truth).map(([name, value]) =>
      mean(
        fits.map((rows) =>
          covers(
            rows.find(({ term }) => term === name),
            value,
          ),
        ),
      ),
    );
    cells.push(`${percent(mean(shares))} (${percent(Math.min(...shares))} to ${percent(Math.max(...shares))})`);
  }
  row(family, ...cells);
}
