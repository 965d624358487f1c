// What the page calls the package's options and their values. The form and the advice both read it.

export const CHOICES = {
  transform: {
    none: "As they are",
    latent: "Hidden normal variables",
    rank: "Ranks, as normal scores",
  },
  search: {
    refine: "Link by link",
    path: "Graphical lasso path",
    exhaustive: "Every network",
  },
  family: {
    binomial: "Two values (logistic)",
    gaussian: "A measurement (linear)",
    ordinal: "Grades (ordinal)",
    multinomial: "Classes (multinomial)",
    poisson: "A count (Poisson)",
    negbin: "A count (negative binomial)",
  },
  criterion: {
    ebic: "Extended BIC",
    bic: "BIC",
    aic: "AIC",
  },
} satisfies Record<string, Record<string, string>>;

const READING = "under “Change how the file is read”";
const ADVANCED = "under “Advanced options”";

/** Where each option is on the page. */
export const CONTROLS = {
  by: "“Groups”",
  categorical: "the type “Category”",
  cluster: `“Rows that belong together” ${ADVANCED}`,
  columns: "the list of columns",
  criterion: `“Criterion” ${ADVANCED}`,
  decimal: `“Decimal mark” ${READING}`,
  delimiter: `“Delimiter” ${READING}`,
  draws: `“Draws” ${ADVANCED}`,
  encoding: `“Encoding” ${READING}`,
  event: "“Event”",
  exclude: "the list of columns",
  exposure: `“Exposure” ${ADVANCED}`,
  family: `“Family” ${ADVANCED}`,
  folds: "“Folds”",
  gamma: `“Gamma” ${ADVANCED}`,
  header: `“Header” ${READING}`,
  keep: "“Always keep” under “Confounders and reference levels”",
  levels: "the order of its levels",
  literal: `“Keep as written” ${READING}`,
  maxIterations: `“Most iterations” ${ADVANCED}`,
  missing: "“Codes that mean missing”",
  response: "“Outcome”",
  search: `“Search” ${ADVANCED}`,
  seed: `“Seed” ${ADVANCED}`,
  select: `“Predictors” ${ADVANCED}`,
  sheet: `“Sheet” ${READING}`,
  shrink: `“Shrinkage” ${ADVANCED}`,
  skip: `“Lines above the header” ${READING}`,
  transform: `“Transform” ${ADVANCED}`,
  transpose: `“Variables” ${READING}`,
};
