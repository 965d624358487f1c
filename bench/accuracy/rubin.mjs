// The coverage of Rubin's 95% intervals from imputed tables, with 30% of the values missing at random.
// Flags: --runs 40 --draws 20 --seed 1, --options JSON for the fit, and --fixed to leave out refit. Words choose designs.
import { parseArgs } from "node:util";
import { impute } from "gems-wasm";
import { cholesky, dot, inverse, solveUpper, square } from "../designs/matrix.mjs";
import { random } from "../designs/simulate.mjs";
import { fileColumns, fits, mean, root, table } from "../support.mjs";

const text = (fallback) => ({ type: "string", default: fallback });
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: text("40"), draws: text("20"), seed: text("1"), options: text("{}"), fixed: { type: "boolean" } },
});

/** The complete rows of some columns of a real table. */
async function realRows(file, names) {
  const columns = await fileColumns(`${root}testdata/data/${file}.csv`);
  return columns[names[0]].map((_, i) => names.map((name) => columns[name][i])).filter((row) => !row.includes(null));
}

function moments(rows) {
  const columns = rows[0].map((_, j) => Float64Array.from(rows, (row) => row[j]));
  const means = columns.map(mean);
  const centred = columns.map((column, j) => column.map((value) => value - means[j]));
  const covariance = square(means.length, (i, j) => dot(centred[i], centred[j]) / (rows.length - 1));
  return { means, covariance, precision: inverse(covariance) };
}

function normal(precision) {
  const lower = cholesky(precision);
  const truth = { means: precision.map(() => 0), covariance: inverse(precision), precision };
  return { truth, row: (rng) => [...solveUpper(lower, Float64Array.from(precision, rng.normal))] };
}
const real = (rows) => ({ truth: moments(rows), row: (rng) => rng.pick(rows) });

const items = await realRows(
  "bfi",
  [..."ACENO"].flatMap((trait) => [1, 2, 3, 4, 5].map((k) => trait + k)),
);
const tenItems = items.map((row) => row.slice(5, 15));
const body = await realRows("pima", ["age", "glucose", "pressure", "triceps", "insulin", "mass", "pedigree"]);
const DESIGNS = {
  chain: { n: 300, ...normal(square(10, (i, j) => [1, -0.4][Math.abs(i - j)] ?? 0)) },
  dense: { n: 500, ...normal(moments(items).precision) },
  // Too few rows for the refits to keep every edge.
  short: { n: 120, ...normal(moments(items.map((row) => row.slice(0, 15))).precision) },
  items: { n: 500, ...real(tenItems) },
  skewed: { n: 400, ...real(body) },
  "items-glm": { n: 500, kind: "glm", ...real(tenItems) },
  "skewed-glm": { n: 400, kind: "glm", ...real(body) },
};

/** Estimates with their variances: means, slopes of the first column on the rest, and Fisher's z of partial correlations. */
function analyse({ means, covariance, precision: k }, n) {
  const freedom = n - means.length;
  const others = [...means.keys()].slice(1);
  return {
    means: others.map((j) => [means[j], covariance[j][j] / n]),
    slopes: others.map((j) => [-k[0][j] / k[0][0], (k[j][j] - k[0][j] ** 2 / k[0][0]) / k[0][0] / freedom]),
    partials: others.flatMap((j) =>
      [...Array(j).keys()].map((i) => [Math.atanh(-k[i][j] / Math.sqrt(k[i][i] * k[j][j])), 1 / (freedom - 1)]),
    ),
  };
}

/** Whether Rubin's interval holds the truth. The quantile of t is from its expansion in 1 / degrees of freedom. */
function covers(estimates, truth) {
  const m = estimates.length;
  const pooled = mean(estimates.map(([value]) => value));
  const between = m > 1 ? (mean(estimates.map(([value]) => (value - pooled) ** 2)) * (m + 1)) / (m - 1) : 0;
  const total = mean(estimates.map(([, variance]) => variance)) + between;
  const inverseFreedom = m > 1 ? (between / total) ** 2 / (m - 1) : 0;
  return Math.abs(pooled - truth) < (1.96 + 2.372 * inverseFreedom + 2.823 * inverseFreedom ** 2) * Math.sqrt(total);
}

const row = table(
  `Coverage, % (with no holes), over ${flags.runs} runs of ${flags.draws} draws`,
  ...["Design", "Means", "Slopes", "Partial correlations", "Those over 0.15"],
);
for (const [name, { n, kind = "ggm", truth, row: newRow }] of Object.entries(DESIGNS)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const wanted = analyse(truth, n);
  const names = truth.means.map((_, j) => `x${j}`);
  const shares = [];
  for (let run = 0; run < flags.runs; run++) {
    const seed = Number(flags.seed) + run;
    const rng = random(seed);
    const whole = Array.from({ length: n }, () => newRow(rng));
    // The first column is complete, and the others go missing more often where it is high.
    const rate = ([first]) => 0.3 + 0.15 * Math.tanh((first - truth.means[0]) / Math.sqrt(truth.covariance[0][0]));
    const data = whole.map((values) =>
      Object.fromEntries(values.map((value, j) => [names[j], j > 0 && rng.uniform() < rate(values) ? null : value])),
    );
    const result = await fits[kind](data, { ...(kind === "glm" && { response: "x0" }), ...JSON.parse(flags.options) });
    const tables = await impute(result, data, { draws: Number(flags.draws), refit: !flags.fixed, seed, workers: 1 });
    const filled = tables.map((rows) => rows.map((each) => names.map((column) => each[column])));
    shares.push(
      [filled, [whole]].map((set) => {
        const analyses = set.map((rows) => analyse(moments(rows), n));
        const [means, slopes, partials] = Object.entries(wanted).map(([figure, values]) =>
          values.map(([value], k) =>
            covers(
              analyses.map((analysis) => analysis[figure][k]),
              value,
            ),
          ),
        );
        return [means, slopes, partials, partials.filter((_, k) => Math.abs(wanted.partials[k][0]) > 0.15)].map(mean);
      }),
    );
  }
  const cell = (k) => {
    const [imputed, complete] = [0, 1].map((set) => shares.map((share) => 100 * share[set][k]));
    const error = Math.sqrt(mean(imputed.map((value) => (value - mean(imputed)) ** 2)) / (shares.length - 1));
    return `${mean(imputed).toFixed(1)} ± ${error.toFixed(1)} (${mean(complete).toFixed(1)})`;
  };
  row(name, ...[0, 1, 2, 3].map(cell));
}
