// Simulated tables in the shape of the paper's prostate data: 104 rows, 623 numbers, every row incomplete.
import { glm } from "gems-wasm";
import { mean } from "../../support.mjs";
import { readFlags } from "../flags.mjs";
import { chainData } from "./support.mjs";

const { runs, seed } = readFlags({ runs: 20, seed: 1 });
const design = { family: "binomial", n: 104, p: 623, rho: 0.6, slopes: [2, -2, 2, -2], rate: 0.15 };

for (const method of ["gems", "imputation"]) {
  const results = [];
  for (let run = 0; run < runs; run++) {
    const { data, active } = chainData(design, seed + run);
    const start = performance.now();
    const { selected, warnings } = await glm(data, { response: "y", method });
    const found = selected.filter((name) => active.includes(name)).length;
    const separated = Number(warnings.some((warning) => warning.code === "separation"));
    results.push({
      true: found,
      false: selected.length - found,
      separated,
      seconds: (performance.now() - start) / 1000,
    });
  }
  const figures = Object.keys(results[0]).map(
    (name) => `${name} ${mean(results.map((result) => result[name])).toFixed(2)}`,
  );
  console.log(`${method}, 4 true predictors: ${figures.join(", ")}`);
}
