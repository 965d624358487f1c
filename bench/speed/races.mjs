// The timed tasks, each with the R peer that does the same job.
import { graphData, logisticData } from "../designs/simulate.mjs";
import { fileColumns, root } from "../support.mjs";

const chain = (p, n) => () => graphData({ model: 1, p, n, rate: 0.2 }, 1).data;
const [small, medium, large] = [chain(100, 100), chain(200, 150), chain(500, 200)];
const real = (file, to) => () => fileColumns(`${root}testdata/data/${file}`, 0, to);
const paper = { search: "path", criterion: "bic" };
const network = (data, options = {}, peer = "gems") => ({ task: "ggm", data, options, peer });
const regression = (data) => ({ task: "glm", data, options: { response: "y" }, peer: "miceStep" });

/** The yeast race needs the path of that file, which the project does not carry. */
export const races = (yeast) => ({
  "path-100": network(small, paper),
  "path-200": network(medium, paper),
  "path-500": network(large, paper),
  "default-100": network(small),
  "default-200": network(medium),
  "default-500": network(large),
  ...(yeast && { "yeast-300": network(() => fileColumns(yeast, 1, 301)) }),
  bfi: network(real("bfi.csv", 25), {}, "ggmModSelect"),
  horse: regression(real("horse_colic_prepared.csv")),
  "logistic-200": regression(() => logisticData({ p: 100, q: 100, n: 200, rate: 0.1 }, 1).data),
});
