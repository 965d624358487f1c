// Tables with a planted fault, and sound ones that resemble them. Each design takes a source of random numbers and
// returns columns, among them a response y. A fault's entry starts with the code and the column that should be named first.

const range = (n, make) => Array.from({ length: n }, (_, i) => make(i));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const round = (value, digits = 0) => Number(value.toFixed(digits));
const columnsOf = (rows) =>
  Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
const named = (prefix, values) => Object.fromEntries(values.map((value, j) => [`${prefix}${j + 1}`, value]));
const present = (values) => values.filter((value) => value !== null);
const likert = (z) => Math.max(1, Math.min(5, Math.round(3 + z)));

/** Items of one trait, of which `reversed` run the other way, with a `score` made from the keyed answers. */
function questionnaire({ n = 300, k = 6, loading = 0.65, rate = 0.05, reversed = 0, record = likert, score }) {
  return (rng) =>
    columnsOf(
      range(n, (i) => {
        const trait = rng.normal();
        const answer = () => record(loading * trait + Math.sqrt(1 - loading ** 2) * rng.normal());
        const keyed = range(k, () => (rng.uniform() < rate ? null : answer()));
        const items = keyed.map((value, j) => (j < reversed && value !== null ? 6 - value : value));
        const scored = score && { score: present(keyed).length > 0 ? score(keyed, i, rng) : null };
        return { ...scored, ...named("q", items), age: round(40 + 10 * rng.normal()), y: trait + rng.normal() };
      }),
    );
}
const meanOf = (items) => sum(present(items)) / present(items).length;

/** Measures of a body, and whatever `more` makes of them. */
function bodies(more, n = 250) {
  return (rng) =>
    columnsOf(
      range(n, (i) => {
        const size = rng.normal();
        const row = {
          height: round(170 + 9 * size, 1),
          weight: round(72 * Math.exp(0.1 * size + 0.15 * rng.normal()), 1),
          marker: round(Math.exp(1 + 0.5 * rng.normal()), 2),
          y: round(size + rng.normal(), 3),
        };
        return { ...row, ...more(row, i, rng) };
      }),
    );
}

/** Several visits of each subject, in random order unless `sorted`. */
function visits({ subjects = 40, each = 6, id, fixed = true, sorted = false }) {
  return (rng) => {
    const rows = range(subjects, (s) => {
      const own = range(4, rng.normal);
      return range(each, () => {
        const [a, b, c] = own.map((level) => round(level + (fixed ? 0 : rng.normal()), 3));
        return { ...id?.(s), a, b, c, pulse: rng.normal(), y: own[3] + rng.normal() };
      });
    }).flat();
    if (sorted) return columnsOf(rows);
    return columnsOf(
      rows
        .map((row) => [rng.uniform(), row])
        .sort(([u], [v]) => u - v)
        .map(([, row]) => row),
    );
  };
}

/** A chain of normal columns, each row recorded by `record`. */
function chain({ n = 400, p = 15, rho = 0.5, record = (row) => row }) {
  return (rng) =>
    columnsOf(
      range(n, (i) => {
        const row = [rng.normal()];
        while (row.length <= p) row.push(rho * row.at(-1) + Math.sqrt(1 - rho * rho) * rng.normal());
        const [y, ...rest] = record(row, i, rng);
        return {
          y,
          ...named(
            "x",
            rest.map((value) => (rng.uniform() < 0.1 ? null : value)),
          ),
        };
      }),
    );
}

/** Each form has two neighbouring columns of a ring, with the given correlation. */
function forms(correlations, each = 60) {
  return (rng) =>
    columnsOf(
      correlations.flatMap((r, form) =>
        range(each, () => {
          const first = rng.normal();
          const values = correlations.map(() => null);
          values[form] = first;
          values[(form + 1) % values.length] = r * first + Math.sqrt(1 - r * r) * rng.normal();
          return { ...named("x", values), y: rng.normal() };
        }),
      ),
    );
}

/** Five constituents, each measured with an error of its own. */
const shares = (rng) =>
  columnsOf(
    range(200, () => {
      const amounts = range(5, () => Math.exp(0.4 * rng.normal()));
      const percents = amounts.map((amount) => round((100 * amount) / sum(amounts) + 0.2 * rng.normal(), 2));
      return { ...named("x", percents), y: rng.normal() };
    }),
  );

const doubled = (design) => (rng) =>
  Object.fromEntries(Object.entries(design(rng)).map(([name, values]) => [name, [...values, ...values]]));
const derived = (design, column = "score", fits = undefined) => ["derived_column", column, design, fits];
const NETWORK = ["ggm"];

/** Each is [code, first column or null, design, the fits that should warn if not both]. */
export const FAULTS = {
  "mean of items, to two decimals": derived(questionnaire({ score: (items) => round(meanOf(items), 2) })),
  "mean of items, to one decimal": derived(questionnaire({ score: (items) => round(meanOf(items), 1) })),
  "mean of items, to a whole number": derived(questionnaire({ k: 5, score: (items) => round(meanOf(items)) })),
  "mean of 20 items, 15% missing": derived(
    questionnaire({ n: 500, k: 20, rate: 0.15, score: (items) => round(meanOf(items), 2) }),
  ),
  "mean with reversed items": derived(questionnaire({ k: 9, reversed: 3, score: (items) => round(meanOf(items), 2) })),
  "total with slips of one": derived(questionnaire({ rate: 0, score: (items, i) => sum(items) + (i % 40 === 7) })),
  "total with one gross slip": derived(
    questionnaire({ rate: 0, score: (items, i) => sum(items) * (i === 7 ? 11 : 1) }),
  ),
  "weighted total with a slip": derived(
    questionnaire({ rate: 0, score: (items, i) => sum(items.map((v, j) => v * (1 + (j % 3)))) + 9 * (i === 7) }),
  ),
  "rounded z-score": derived(bodies(({ height }) => ({ score: round((height - 170) / 9, 2) }))),
  "weight in pounds": derived(bodies(({ weight }) => ({ score: round(weight * 2.2046) }))),
  logarithm: derived(
    bodies(({ marker }) => ({ score: Math.log(marker) })),
    "score",
    NETWORK,
  ),
  "body mass index": derived(
    bodies(({ weight, height }) => ({ score: round(weight / (height / 100) ** 2, 1) })),
    "score",
    NETWORK,
  ),
  "shares that add up to about 100": ["derived_column", null, shares],
  "the response in two bands": derived(
    bodies(({ y }) => ({ score: y > 1.2 ? "high" : "low" })),
    "score",
    ["glm"],
  ),
  "visits, numbered subjects": ["repeated_rows", "subject_id", visits({ id: (s) => ({ subject_id: 100 + s }) })],
  "two visits, named subjects": [
    "repeated_rows",
    "mouse",
    visits({ subjects: 100, each: 2, id: (s) => ({ mouse: `m${s}` }) }),
  ],
  "visits, every measure varying": [
    "repeated_rows",
    "PatientID",
    visits({ fixed: false, id: (s) => ({ PatientID: `P${s}` }) }),
  ],
  "visits, numbered under any name": [
    "repeated_rows",
    "lintu",
    visits({ fixed: false, sorted: true, id: (s) => ({ lintu: 100 + s }) }),
  ],
  "visits, more subjects than a factor has levels": [
    "repeated_rows",
    "tag",
    visits({ subjects: 250, each: 4, fixed: false, id: (s) => ({ tag: `K${s}` }) }),
  ],
  "visits, no identifier": ["repeated_rows", null, visits({})],
  "every row twice": ["repeated_rows", null, doubled(questionnaire({ n: 150 }))],
  "2% of wild rows": [
    "outlying_rows",
    null,
    chain({ record: (row, i, rng) => (i % 50 === 9 ? row.map(() => 5 * rng.normal()) : row) }),
    NETWORK,
  ],
  "one lost decimal point": [
    "outlying_rows",
    "height",
    bodies(({ height }, i) => ({ height: i === 30 ? 10 * height : height })),
  ],
  "one wild response": ["outlying_rows", "y", bodies(({ y }, i) => ({ y: i === 30 ? 150 : y }))],
  "three forms that contradict": ["contradictory_pairs", null, forms([0.8, 0.8, -0.6])],
  "three forms of 20 rows that contradict": ["contradictory_pairs", null, forms([0.9, 0.9, -0.8], 20)],
  "four forms that contradict": ["contradictory_pairs", null, forms([0.9, 0.9, 0.9, -0.8])],
};

export const SOUND = {
  "five-point items": questionnaire({ k: 12 }),
  "five-point items, 60 rows": questionnaire({ n: 60, k: 12 }),
  "items that load 0.95": questionnaire({ k: 8, loading: 0.95 }),
  "rare yes/no items": questionnaire({ n: 1000, k: 15, loading: 0.8, record: (z) => Number(z > 1.2) }),
  "symptoms that are mostly 0": questionnaire({
    k: 9,
    loading: 0.8,
    record: (z) => [0.9, 1.5, 1.9, 2.1].filter((cut) => z > cut).length,
  }),
  "rows sorted by age": bodies(({ y, weight }, i) => ({ age: 18 + (i >> 3), y: y + i / 40, weight: weight + i / 5 })),
  "a second measure of the trait": questionnaire({ score: (items, _, rng) => round(5 * meanOf(items) + rng.normal()) }),
  "normal chain": chain({}),
  "normal chain, 40 rows": chain({ n: 40 }),
  "chain with correlation 0.995": chain({ rho: 0.995, record: (row) => row.map((z) => round(50 + 10 * z, 1)) }),
  "moderate skew": chain({ record: (row) => row.map((z) => Math.exp(0.5 * z)) }),
  "groups far apart in the response": bodies(({ y }, i) => ({ y: y + 20 * (i % 2), group: "ab"[i % 2] })),
  "identifiers that do not repeat": bodies((_, i) => ({ patient_id: 1000 + i })),
  "three forms that agree": forms([0.9, 0.9, 0.8]),
  "three forms of weak relations": forms([0.4, 0.3, -0.2], 30),
};
