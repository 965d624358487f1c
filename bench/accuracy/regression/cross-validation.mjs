// Ten-fold cross-validated log loss on real data, with the selection repeated in every fold,
// beside imputation followed by cv.glmnet on the same folds. Needs R with glmnet and jsonlite.
// Usage: [TABLE...] [--repeats 3] [--seed 1]
import { glm, predict } from "gems-wasm";
import { random, shuffled } from "../../designs/simulate.mjs";
import { chosen, mean, table, withError } from "../../support.mjs";
import { readFlags } from "../flags.mjs";
import { askR, realData } from "./support.mjs";

const { repeats, seed, names } = readFlags({ repeats: 3, seed: 1 });
const FOLDS = 10;
const methods = { shrink: { shrink: true }, default: {}, imputation: { method: "imputation" } };

// For pbc the event is death during follow-up, from what was known at entry.
const tables = {
  pima: ["pima.csv", ({ diabetes, ...rest }) => ({ y: Number(diabetes === "pos"), ...rest })],
  pbc: ["pbc.csv", ({ id: _id, time: _time, status, ...rest }) => ({ y: Number(status === 2), ...rest })],
  credit: ["credit_data.csv", ({ Status, ...rest }) => ({ y: Number(Status === "bad"), ...rest })],
  horse: ["horse_colic_prepared.csv", (row) => row],
};

async function heldOutRisks(rows, folds, options) {
  const risks = [];
  for (let fold = 0; fold < FOLDS; fold++) {
    const fit = await glm(
      rows.filter((_, i) => folds[i] !== fold),
      { response: "y", ...options },
    );
    for (const [i, risk] of (await predict(fit, rows)).entries()) if (folds[i] === fold) risks[i] = risk;
  }
  return risks;
}

const row = table("Held-out log loss", "Table", ...Object.keys(methods), "cv.glmnet", "shrink less cv.glmnet");
const means = [];
for (const [name, [file, prepare]] of chosen(tables, names)) {
  const rows = (await realData(file)).map(prepare);
  const data = Object.fromEntries(Object.keys(rows[0]).map((column) => [column, rows.map((cells) => cells[column])]));
  const tasks = Array.from({ length: repeats }, (_, repeat) => ({
    data,
    folds: shuffled(
      rows.map((_, i) => i % FOLDS),
      random(seed + repeat),
    ),
  }));
  const risks = [];
  for (const options of Object.values(methods)) {
    risks.push(await Promise.all(tasks.map(({ folds }) => heldOutRisks(rows, folds, options))));
  }
  risks.push(askR("glmnet", tasks).map((answer) => answer.risks));
  const losses = risks.map((lists) =>
    rows.map(({ y }, i) => -mean(lists.map((list) => Math.log(y ? list[i] : 1 - list[i])))),
  );
  const gaps = losses[0].map((loss, i) => loss - losses.at(-1)[i]);
  means.push(losses.map(mean));
  row(name, ...means.at(-1).map((loss) => loss.toFixed(4)), withError(gaps, 4));
}
row("Mean", ...means[0].map((_, k) => mean(means.map((losses) => losses[k])).toFixed(4)), "");
