import { readTable } from "gems-wasm";
import { fixture } from "../support/data.js";

/** A table with a response of each family, and R's answers for them. See testdata/glm/outcomes.R. */
export const rows = await readTable(await fixture("glm/outcomes.csv"));
export const answers = JSON.parse(await fixture("glm/outcomes.json"));

/** The same with holes in a number and a factor. */
export const holed = rows.map((row, i) => ({ ...row, dose: i % 5 ? row.dose : null, site: i % 7 ? row.site : null }));

export const FAMILIES = ["gaussian", "binomial", "poisson", "negbin", "ordinal", "multinomial"];

/** The options that R's answers were made with. */
export const optionsFor = (family) => ({
  response: family,
  family,
  columns: ["dose", "site", "marker"],
  select: false,
  ...(["poisson", "negbin"].includes(family) && { exposure: "years" }),
});

export const termOf = (fit, name) => fit.coefficients.find(({ term }) => term === name);
