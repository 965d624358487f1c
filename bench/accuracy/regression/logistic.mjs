// The paper's four logistic cells, with standard errors.
// Usage: [--runs 200] [--seed 1] [--options JSON]
import { readFileSync } from "node:fs";
import { glm } from "gems-wasm";
import { logisticData } from "../../designs/simulate.mjs";
import { table, withError } from "../../support.mjs";
import { readFlags } from "../flags.mjs";
import { scoreSelection } from "../score.mjs";

const { runs, seed, options } = readFlags({ runs: 200, seed: 1, options: {} });
const paper = JSON.parse(readFileSync(new URL("../paper.json", import.meta.url)));

const row = table("The paper's regressions", "p = q", "Missing", "tpr", "ppv", "MCC", "Paper's GEMS");
for (const { design, gems } of paper.glm) {
  const scores = [];
  for (let run = 0; run < runs; run++) {
    const sample = logisticData(design, seed + run);
    scores.push(scoreSelection(await glm(sample.data, { response: "y", family: "binomial", ...options }), sample));
  }
  const figures = ["tpr", "ppv", "mcc"].map((key) => withError(scores.map((score) => score[key])));
  row(design.p, `${100 * design.rate}%`, ...figures, gems.mcc);
}
