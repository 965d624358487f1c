// The horse colic selection over ten seeds, and its observed BIC beside that of the paper's selection.
import { glm } from "gems-wasm";
import { realData } from "./support.mjs";

const data = await realData("horse_colic_prepared.csv");

for (const criterion of ["ebic", "bic"]) {
  const counts = new Map();
  for (let seed = 1; seed <= 10; seed++) {
    const selection = (await glm(data, { response: "y", criterion, seed })).selected.join(", ");
    counts.set(selection, (counts.get(selection) ?? 0) + 1);
  }
  for (const [selection, count] of counts) console.log(`${criterion}, ${count} of 10 seeds: ${selection}`);
}

const sets = {
  ours: (await glm(data, { response: "y", criterion: "bic" })).selected,
  paper: ["pulse", "packed_cell_volume", "surgical_lesion"],
};
for (const [name, keep] of Object.entries(sets)) {
  // So large a gamma admits nothing else, while the other columns still inform the holes.
  const fit = await glm(data, { response: "y", keep, gamma: 100 });
  const bic = -2 * fit.logLikelihood + fit.coefficients.length * Math.log(fit.n);
  console.log(
    `${name} (${fit.selected.join(", ")}): log-likelihood ${fit.logLikelihood.toFixed(2)}, BIC ${bic.toFixed(2)}`,
  );
}
console.log(`imputation: ${(await glm(data, { response: "y", method: "imputation" })).selected.join(", ")}`);
