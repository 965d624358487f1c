// The peak memory of the whole Node process for a simulated logistic table of 20 predictors with 10% missing.
import { glm } from "gems-wasm";
import { logisticData } from "../../designs/simulate.mjs";
import { readFlags } from "../flags.mjs";

const { n, factors, seed } = readFlags({ n: 100000, factors: 10, seed: 1 });
if (factors < 5 || factors > 15) throw new Error("Use --factors from 5 to 15: the design needs five of each kind.");
const { data, active } = logisticData({ p: 20 - factors, q: factors, n, rate: 0.1 }, seed);
const start = performance.now();
const fit = await glm(data, { response: "y" });
const seconds = (performance.now() - start) / 1000;
const found = fit.selected.filter((name) => active.includes(name)).length;
console.log(`${n} rows: ${found} of ${active.length} true predictors and ${fit.selected.length - found} others`);
console.log(`${seconds.toFixed(1)} s, peak ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MiB`);
