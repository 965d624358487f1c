// Ordinary tables that are hard to fit. Each `data` takes a seed and returns an object of columns.
import { random } from "./simulate.mjs";

const times = (length, make) => Array.from({ length }, (_, k) => make(k));
const columnsOf = (rows) => Object.fromEntries(rows[0].map((_, j) => [`x${j + 1}`, rows.map((row) => row[j])]));

/** Items on five traits. `lost` says whether a row lacks a column. */
const items = (n, p, lost) => (seed) => {
  const rng = random(seed);
  const loadings = times(p, (j) => times(5, (k) => (k === j % 5 ? 0.7 : 0.15 * rng.normal())));
  return columnsOf(
    times(n, (i) => {
      const traits = times(5, rng.normal);
      const answer = (row) => row.reduce((sum, v, k) => sum + v * traits[k], 0.7 * rng.normal());
      return loadings.map((row, j) => (lost(rng, i, j) ? null : answer(row)));
    }),
  );
};
const atRate = (rate) => (rng) => rng.uniform() < rate;

/** Series whose curvature drifts, to four decimals. One in four starts late and has gaps. */
function smoothSeries(seed) {
  const rng = random(seed);
  return columnsOf(
    times(250, (i) => {
      let [level, slope, bend] = [60 + 10 * rng.normal(), 0.3 * rng.normal(), 0.01 * rng.normal()];
      const [start, gaps] = i % 4 ? [0, 0] : [rng.integer(0, 35), 0.4];
      return times(55, (year) => {
        bend += 0.002 * rng.normal();
        slope += bend;
        level += slope;
        return year < start || rng.uniform() < gaps ? null : Number(level.toFixed(4));
      });
    }),
  );
}

const onFiveLevels = (make) => (seed) => {
  const level = (z) => (z === null ? null : 1 + [-1.3, -0.5, 0.5, 1.3].filter((cut) => z > cut).length);
  return Object.fromEntries(Object.entries(make(seed)).map(([name, column]) => [name, column.map(level)]));
};

/** A yes/no outcome `x1`, an age, and nine panels of eight skewed tests. Each panel is ordered for 13% of the rows. */
function labTests(seed) {
  const rng = random(seed);
  return columnsOf(
    times(6000, () => {
      const ill = Number(rng.uniform() < 0.45);
      const panels = times(9, () => (rng.uniform() < 0.13 ? rng.normal() : null));
      const test = (j) =>
        panels[j % 9] === null ? null : Math.exp((j % 3 ? 0.35 : 1.1) * ill + 0.4 * panels[j % 9] + 0.7 * rng.normal());
      return [ill, Math.round(52 + 15 * ill + 12 * rng.normal()), ...times(72, test)];
    }),
  );
}

const network = (data, options = {}) => ({ task: "ggm", data, options });

export const hardTables = {
  "30,000 rows of 100 items, 30% missing": network(items(30_000, 100, atRate(0.3))),
  "4,000 rows of 135 items, 80% missing": network(items(4000, 135, atRate(0.8))),
  "30,000 rows of 20 items, 30% missing": network(items(30_000, 20, atRate(0.3))),
  "10,000 rows of 60 items in three forms": network(items(10_000, 60, (_rng, i, j) => j % 4 === 1 + (i % 3))),
  "250 smooth series of 55 years": network(smoothSeries),
  "4,000 rows of 135 five-level items, 10% missing; latent and shrunken": network(
    onFiveLevels(items(4000, 135, atRate(0.1))),
    { transform: "latent", shrink: true },
  ),
  "6,000 rows of 72 lab tests, 87% missing; a regression": { task: "glm", data: labTests, options: { response: "x1" } },
};
