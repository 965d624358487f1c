// The fits that were recorded, and the forms in which they are compared.

const air = (options) => ({ kind: "ggm", file: "airquality.csv", options: { exclude: ["Day"], ...options } });
const pima = (options) => ({ kind: "glm", file: "pima.csv", options });

export const CASES = {
  refine: air({}),
  path: air({ search: "path" }),
  exhaustive: air({ search: "exhaustive", criterion: "bic" }),
  missglasso: air({ method: "missglasso" }),
  mglasso: air({ method: "mglasso" }),
  graph: air({ graph: [["Ozone", "Temp"], ["Ozone", "Solar.R"]] }),
  rank: air({ transform: "rank", keep: [["Wind", "Temp"]], forbid: [["Ozone", "Month"]] }),
  items: { kind: "ggm", file: "bfi.csv", options: { columns: ["A1", "A2", "A3", "N1", "N2", "N3", "education"] } },
  binomial: pima({ response: "diabetes" }),
  gaussian: pima({ response: "glucose", keep: ["insulin"], gamma: 0.5 }),
  poisson: pima({ response: "pregnant", family: "poisson", select: false }),
  imputation: pima({ response: "diabetes", method: "imputation" }),
  factors: { kind: "glm", file: "pbc.csv", options: { response: "albumin", columns: ["sex", "stage", "ascites", "trt", "chol", "bili"], categorical: ["stage", "ascites"], seed: 3 } },
};

/** A result is applied to this many rows, from the end of its table. */
export const ROWS = 153;
export const DRAWS = { draws: 2, seed: 5 };

/** For each column, the values that filled its holes. */
export function filledCells(rows, filled) {
  const of = (name) => filled.filter((row, i) => rows[i][name] === null && row[name] !== null).map((row) => row[name]);
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, of(name)]).filter(([, values]) => values.length > 0));
}

/** Every path to a plain value, with its type, as in "edges[].source: string". Null says nothing, and is left out. */
export function fieldsOf(value, path = "") {
  if (value === null) return [];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  const inner = (key) => (Array.isArray(value) ? `${path}[]` : path ? `${path}.${key}` : key);
  return [...new Set(Object.entries(value).flatMap(([key, part]) => fieldsOf(part, inner(key))))];
}
