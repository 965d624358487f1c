// Selects a network on all 6,152 genes of Gasch et al. (2000), as the paper does.
// Usage: node bench/speed/yeast.mjs FILE [refine|path]. FILE has a row per array: its name, then the genes.
import { ggm } from "gems-wasm";
import { fileColumns, peakMiB, timed } from "../support.mjs";

const PAPER_PAIRS = [
  ["YHR215W", "YAR071W"],
  ["YDR343C", "YDR342C"],
  ["YHR055C", "YHR053C"],
];

function componentSizes({ nodes, edges }) {
  const groups = new Map(nodes.map(({ name }) => [name, [name]]));
  for (const { source, target } of edges) {
    const [small, large] = [groups.get(source), groups.get(target)].sort((a, b) => a.length - b.length);
    if (small === large) continue;
    for (const name of small) {
      large.push(name);
      groups.set(name, large);
    }
  }
  return [...new Set(groups.values())].map((group) => group.length);
}

const [file, search = "refine"] = process.argv.slice(2);
const data = await fileColumns(file, 1);
let [lastReport, longestSilence, lastIteration] = [performance.now(), 0, -1];
const onProgress = ({ iteration, criterion }) => {
  longestSilence = Math.max(longestSilence, performance.now() - lastReport);
  lastReport = performance.now();
  if (iteration > lastIteration) console.error(`iteration ${iteration}: ${criterion.toFixed(0)}`);
  lastIteration = iteration;
};
const { result: network, seconds } = await timed(() => ggm(data, { search, gamma: 0.25, onProgress }));
const sizes = componentSizes(network);
console.log(`${search}: ${network.nodes.length} genes, ${network.edges.length} edges, converged ${network.converged}`);
console.log(`extended BIC ${network.criterion.value.toFixed(0)}; warnings: ${network.warnings.map((w) => w.code)}`);
console.log(`${sizes.length} components, the largest of ${Math.max(...sizes)} genes`);
const processor = (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
console.log(`${seconds.toFixed(0)} s, ${processor.toFixed(0)} s of processor time, peak ${peakMiB().toFixed(0)} MiB`);
console.log(`at most ${(longestSilence / 1000).toFixed(0)} s between progress reports`);
for (const pair of PAPER_PAIRS) {
  const at = network.edges.findIndex(({ source, target }) => pair.includes(source) && pair.includes(target));
  const place = at < 0 ? "no edge" : `rank ${at + 1}, ${network.edges[at].partialCorrelation.toFixed(2)}`;
  console.log(`${pair.join("-")}: ${place}`);
}
