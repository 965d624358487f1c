// Ten-fold cross-validated log loss on real data, with the selection repeated in every fold.
import { glm, predict } from "gems-wasm";
import { random } from "../../designs/simulate.mjs";
import { mean, numberFlags, realData, sd } from "./support.mjs";

const { repeats, seed } = numberFlags({ repeats: 1, seed: 1 });
const FOLDS = 10;
const methods = { gems: {}, "gems with aic": { criterion: "aic" }, imputation: { method: "imputation" } };
const byMethod = (make) => Object.fromEntries(Object.keys(methods).map((name) => [name, make()]));

// For pbc the event is death during follow-up, from what was known at entry.
const died = ({ id: _id, time: _time, status, ...rest }) => ({ died: Number(status === 2), ...rest });
const tasks = {
  pima: [await realData("pima.csv"), { response: "diabetes" }],
  pbc: [
    (await realData("pbc.csv")).map(died),
    { response: "died", categorical: ["trt", "ascites", "hepato", "spiders"] },
  ],
  credit: [await realData("credit_data.csv"), { response: "Status" }],
  horse: [await realData("horse_colic_prepared.csv"), { response: "y" }],
};

for (const [name, [rows, options]] of Object.entries(tasks)) {
  const losses = byMethod(() => rows.map(() => 0));
  const sizes = byMethod(() => []);
  for (let repeat = 0; repeat < repeats; repeat++) {
    const rng = random(seed + repeat);
    const keys = rows.map(rng.uniform);
    const order = [...rows.keys()].sort((a, b) => keys[a] - keys[b]);
    for (let fold = 0; fold < FOLDS; fold++) {
      const held = order.filter((_, k) => k % FOLDS === fold);
      const training = order.filter((_, k) => k % FOLDS !== fold).map((i) => rows[i]);
      for (const method of Object.keys(losses)) {
        const fit = await glm(training, { ...options, ...methods[method] });
        const risks = await predict(
          fit,
          held.map((i) => rows[i]),
        );
        sizes[method].push(fit.selected.length);
        held.forEach((i, k) => {
          losses[method][i] -=
            Math.log(`${rows[i][options.response]}` === fit.event ? risks[k] : 1 - risks[k]) / repeats;
        });
      }
    }
  }
  const gaps = losses.gems.map((loss, i) => loss - losses.imputation[i]);
  const figures = Object.keys(losses).map(
    (method) => `${method} ${mean(losses[method]).toFixed(4)} with ${mean(sizes[method]).toFixed(1)} predictors`,
  );
  console.log(
    `${name}: ${figures.join(", ")}, gems less imputation ${mean(gaps).toFixed(4)} ± ${(sd(gaps) / Math.sqrt(rows.length)).toFixed(4)}`,
  );
}
