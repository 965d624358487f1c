// Network designs that the paper lacks. Each returns `data` and the true `precision`, as graphData does.
import { cholesky, solveUpper, square } from "./matrix.mjs";
import { random } from "./simulate.mjs";

const scattered = (rate) => (rng) => rng.uniform() < rate;

function design(p, n, entry, lost) {
  return (seed) => {
    const rng = random(seed);
    const precision = square(p, (i, j) => Number(i === j));
    for (let j = 0; j < p; j++) for (let i = 0; i < j; i++) precision[i][j] = precision[j][i] = entry(i, j, rng);
    const lower = cholesky(precision);
    const rows = Array.from({ length: n }, () => solveUpper(lower, Float64Array.from(precision, rng.normal)));
    const columns = precision.map((_, j) => [`x${j + 1}`, rows.map((row, i) => (lost(rng, i, j) ? null : row[j]))]);
    return { data: Object.fromEntries(columns), precision };
  };
}

const hubs = (i, j) => (i % 25 === 0 && j - i < 25 ? 0.19 : 0);
const grid = (i, j) => (j === i + 10 || (j === i + 1 && j % 10 !== 0) ? -0.245 : 0);
const dense = (_i, _j, rng) => (rng.uniform() < 0.4 ? rng.pick([-0.09, 0.09]) : 0);
const band = (i, j) => [0, -0.3, -0.18][j - i] ?? 0;
const threeForms = (_rng, row, column) => column % 4 === 1 + (row % 3);

export const otherDesigns = {
  "50 independent columns, n = 200, 20% missing": design(50, 200, () => 0, scattered(0.2)),
  "4 hubs of 24, n = 300, 20% missing": design(100, 300, hubs, scattered(0.2)),
  "10 x 10 grid, n = 400, 20% missing": design(100, 400, grid, scattered(0.2)),
  "40% of pairs, p = 40, n = 5,000, 10% missing": design(40, 5000, dense, scattered(0.1)),
  "Band of 2, p = 48, n = 900, three planned forms": design(48, 900, band, threeForms),
};
