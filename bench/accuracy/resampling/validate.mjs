// Sets validate's figures beside those of the same fit on its own rows, and on 5,000 fresh ones.
// Flags: [DESIGN...] --runs 30 --seed 1 --options '{"shrink":true}'
import { random } from "../../designs/simulate.mjs";
import { chosen, mean, onThisThread, table, withError } from "../../support.mjs";
import { readFlags } from "../flags.mjs";

const gems = onThisThread();
const { runs, seed, options, names } = readFlags({ runs: 30, seed: 1, options: {} });

/** The first predictors have these effects. A tenth of the values are missing. */
const designs = {
  noise: { n: 150, p: 200, effects: [] },
  // A lenient criterion lets several useless predictors in.
  "noise-bic": { n: 150, p: 200, effects: [], own: { criterion: "bic" } },
  logistic: { n: 400, p: 20, effects: [1, -0.7, 0.5, 0.3] },
  linear: { n: 200, p: 20, effects: [1, -0.7, 0.5, 0.3], linear: true },
};

function draw({ p, effects, linear }, n, rng) {
  return Array.from({ length: n }, () => {
    const shared = rng.normal();
    const x = Array.from({ length: p }, () => 0.5 * shared + 0.87 * rng.normal());
    const eta = effects.reduce((sum, effect, j) => sum + effect * x[j], -0.5);
    const y = linear ? eta + rng.normal() : Number(rng.uniform() < 1 / (1 + Math.exp(-eta)));
    return Object.fromEntries([["y", y], ...x.map((value, j) => [`x${j}`, rng.uniform() < 0.1 ? null : value])]);
  });
}

async function score(fit, rows) {
  const predicted = await gems.predict(fit, rows);
  if (fit.family === "gaussian") return Math.sqrt(mean(rows.map(({ y }, i) => (y - predicted[i]) ** 2)));
  const [others, events] = [0, 1].map((value) => predicted.filter((_, i) => rows[i].y === value));
  return mean(events.map((p) => others.reduce((sum, q) => sum + (Math.sign(p - q) + 1) / 2, 0) / others.length));
}

const row = table(
  `validate, mean and standard error of ${runs} runs`,
  "Design",
  "Figure",
  "Own rows",
  "validate",
  "Fresh rows",
);
for (const [name, design] of chosen(designs, names)) {
  const figures = [[], [], []];
  for (let run = 0; run < runs; run++) {
    const rng = random(1e5 * seed + run);
    const data = draw(design, design.n, rng);
    const fit = await gems.glm(data, { response: "y", ...design.own, ...options });
    const { auc, rmse } = await gems.validate(fit, data, { seed: run });
    figures[0].push(await score(fit, data));
    figures[1].push(auc ?? rmse);
    figures[2].push(await score(fit, draw(design, 5000, rng)));
  }
  row(name, design.linear ? "RMSE" : "AUC", ...figures.map((values) => withError(values)));
}
