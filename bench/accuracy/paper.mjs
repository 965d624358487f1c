// Repeats the paper's simulations of networks, and runs network designs that it lacks.
// Usage: ./build.sh study [paper] [ggm] [other] [--p 30,100] [--runs N] [--seed 1] [--options JSON] [--peer NAME]
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { ggm } from "gems-wasm";
import { otherDesigns } from "../designs/networks.mjs";
import { graphData } from "../designs/simulate.mjs";
import { runPeer } from "../peers.mjs";
import { mean, table } from "../support.mjs";
import { scoreGraph } from "./score.mjs";

const text = { type: "string" };
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { p: text, runs: text, seed: text, options: text, peer: text },
});
const paper = JSON.parse(readFileSync(new URL("paper.json", import.meta.url)));
const options = JSON.parse(flags.options ?? "{}");
const wanted = ({ design }) => !flags.p || flags.p.split(",").includes(`${design.p}`);

/** The mean of each score over seeded runs. */
async function average(simulate, runs) {
  const scores = [];
  for (let run = 0; run < Number(flags.runs ?? runs); run++) {
    const sample = simulate(Number(flags.seed ?? 1) + run);
    const result = flags.peer ? runPeer(flags.peer, sample.data) : await ggm(sample.data, options);
    scores.push({ ...scoreGraph(result, sample), size: result.edges.length });
  }
  return Object.fromEntries(Object.keys(scores[0]).map((name) => [name, mean(scores.map((row) => row[name]))]));
}

const studies = {
  async ggm() {
    const method = options.method ?? "gems";
    const headings = ["Model", "p", "Missing", "MCC", `Paper's ${method}`, "Paper's best", "kl", `Paper's ${method}`];
    const row = table("The paper's networks", ...headings);
    const gaps = [];
    for (const { design, ...methods } of paper.ggm.filter(wanted)) {
      const ours = await average((seed) => graphData(design, seed), design.p === 500 ? 5 : 20);
      const [theirs, best] = [methods[method], Math.max(...Object.values(methods).map(({ mcc }) => mcc))];
      row(
        design.model,
        design.p,
        `${100 * design.rate}% ${design.mechanism}`,
        ours.mcc,
        theirs.mcc,
        best,
        ours.kl,
        theirs.kl,
      );
      gaps.push({ own: ours.mcc - theirs.mcc, best: ours.mcc - best, kl: ours.kl - theirs.kl });
    }
    console.log();
    for (const [key, label] of Object.entries({ own: method, best: "best" })) {
      const values = gaps.map((gap) => gap[key]);
      const [middle, low, high] = [mean(values), Math.min(...values), Math.max(...values)].map((v) => v.toFixed(3));
      const wins = values.filter((gap) => gap >= 0).length;
      console.log(
        `MCC less the paper's ${label}: mean ${middle}, ${low} to ${high}; no worse in ${wins} of ${gaps.length}`,
      );
    }
    console.log(`kl no worse than the paper's ${method} in ${gaps.filter((gap) => gap.kl <= 0).length}`);
  },
  async other() {
    const row = table(
      "Other networks",
      "Design",
      "Edges found",
      "Share of true edges found",
      "Share of found that are true",
    );
    for (const [name, simulate] of Object.entries(otherDesigns)) {
      const { size, tpr, ppv } = await average(simulate, 20);
      row(name, size, ...(Number.isNaN(tpr) ? ["", ""] : [tpr, ppv]));
    }
  },
};

for (const name of positionals.length ? positionals : Object.keys(studies)) {
  if (!Object.hasOwn(studies, name))
    throw new Error(`There is no study "${name}". Choose ggm, other, or one that "./build.sh study list" names.`);
  await studies[name]();
}
