// Selection and coverage when patients are seen many times. Each has a level of risk of their own, and ten useless
// predictors: five that stay the same at every visit, and five that vary around the patient's own mean.
// Usage: [FAMILY...] [--runs 200] [--seed 1] [--patients 40] [--visits 15] [--rate 0.1]
import { glm } from "gems-wasm";
import { random } from "../../designs/simulate.mjs";
import { mean, percent, table, withError } from "../../support.mjs";
import { readFlags } from "../flags.mjs";
import { covers, respond } from "./support.mjs";

const flags = readFlags({ runs: 200, seed: 1, patients: 40, visits: 15, rate: 0.1 });
const { runs, seed, patients, rate, names } = flags;
const noise = Array.from({ length: 10 }, (_, j) => `noise${j + 1}`);

function simulate(family, visits, rng) {
  const lose = (value) => (rng.uniform() < rate ? null : value);
  return Array.from({ length: patients }, (_, patient) => {
    const risk = rng.normal() * (family === "poisson" || family === "negbin" ? 0.5 : 1.5);
    const own = noise.map(rng.normal);
    // What was not recorded at the first visit stays unknown.
    const fixed = own.slice(0, 5).map(lose);
    return Array.from({ length: visits }, () => {
      const dose = rng.normal();
      const values = noise.map((name, j) => [name, j < 5 ? fixed[j] : lose(own[j] + rng.normal())]);
      return { patient, y: respond(family, risk + 0.7 * dose, rng), dose: lose(dose), ...Object.fromEntries(values) };
    });
  }).flat();
}

const ways = {
  "one row each": [1, { exclude: ["patient"] }],
  "every visit, with cluster": [flags.visits, { cluster: "patient" }],
  "every visit, without": [flags.visits, { exclude: ["patient"] }],
};
const row = table(
  "Repeated visits",
  "Family",
  "Rows",
  "Useless predictors selected",
  "Dose selected",
  "Coverage of the useless",
);
for (const family of names.length > 0 ? names : ["binomial", "gaussian", "poisson"]) {
  for (const [way, [visits, options]] of Object.entries(ways)) {
    const [wrong, right, covered] = [[], [], []];
    for (let run = 0; run < runs; run++) {
      const data = simulate(family, visits, random(seed + run));
      const { selected } = await glm(data, { response: "y", family, ...options });
      wrong.push(selected.filter((name) => name !== "dose").length);
      right.push(Number(selected.includes("dose")));
      const planned = {
        response: "y",
        family,
        select: false,
        cluster: options.cluster,
        columns: ["dose", noise[0], noise[9]],
      };
      const { coefficients } = await glm(data, planned);
      covered.push(...coefficients.filter(({ variable }) => noise.includes(variable)).map((term) => covers(term, 0)));
    }
    row(family, way, withError(wrong, 2), percent(mean(right)), percent(mean(covered)));
  }
}
