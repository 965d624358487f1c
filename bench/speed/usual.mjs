// Races the calls that users of R would pick, each side in a new process, with the first call apart from the warm ones.
// Our first call includes starting the worker and compiling the module. R's leaves out loading its packages.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { fileColumns, fits, median, root, table, timed } from "../support.mjs";

const CALLS = 6;
const items = { file: "bfi.csv", columns: 25, task: "ggm" };
const diabetes = { file: "pima.csv", columns: 9, task: "glm", peer: "mice" };
const RACES = {
  "bfi.csv: `ggm` and EBICglasso, Pearson": { ...items, peer: "pearson" },
  "bfi.csv: latent and shrunken `ggm` and EBICglasso, polychoric": {
    ...items,
    peer: "polychoric",
    options: { transform: "latent", shrink: true },
  },
  "pima.csv: `glm` of all predictors and mice with pooling": {
    ...diabetes,
    options: { response: "diabetes", select: false },
  },
};
const pathOf = (file) => `${root}testdata/data/${file}`;
const script = fileURLToPath(import.meta.url);

function firstAndWarm(program, args) {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
  const [first, ...later] = execFileSync(program, args, { env, encoding: "utf8" }).trim().split("\n").map(Number);
  return [first, median(later.slice(2))];
}

export function raceUsualPeers(runs) {
  const sides = ["R", "WebAssembly"].flatMap((side) => [`${side} first, s`, `${side} warm, s`]);
  const row = table("Against the usual peers", "Race", ...sides, "Times faster, first", "Times faster, warm");
  for (const [name, { file, columns, peer }] of Object.entries(RACES)) {
    const turns = Array.from({ length: runs }, () => {
      const theirs = firstAndWarm("Rscript", [`${root}bench/speed/usual.R`, peer, pathOf(file), columns, CALLS]);
      const ours = firstAndWarm(process.execPath, [script, name]);
      return [...theirs, ...ours, theirs[0] / ours[0], theirs[1] / ours[1]];
    });
    row(name, ...turns[0].map((_, k) => median(turns.map((turn) => turn[k]))));
  }
}

if (process.argv[1] === script) {
  const { file, columns, task, options } = RACES[process.argv[2]];
  const data = await fileColumns(pathOf(file), 0, columns);
  for (let call = 0; call < CALLS; call++) console.log((await timed(() => fits[task](data, options))).seconds);
}
