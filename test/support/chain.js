// This file has no imports, so that pages and workers under test can load it too.

/**
 * Columns x0, x1, ... of a Gaussian chain: each depends on the one before, and on no other given that one.
 * The true network is therefore x0-x1, x1-x2 and so on.
 */
export function chain({ rows = 300, columns = 5, missing = 0.1, seed = 1 } = {}) {
  let state = seed * 7919;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const table = {};
  let values = new Array(rows).fill(0);
  for (let j = 0; j < columns; j++) {
    values = values.map((before) => 0.6 * before + 0.8 * normal());
    table[`x${j}`] = values.map((value) => (uniform() < missing ? null : value));
  }
  return table;
}

/** A table whose fit runs long enough to be interrupted. */
export const largeChain = () => chain({ rows: 200, columns: 400, missing: 0.3 });

/** A network's edges as sorted text. */
export function edgesOf({ edges }) {
  return edges
    .map(({ source, target }) => [source, target].sort().join("-"))
    .sort()
    .join(" ");
}

/** The true edges of the default chain. */
export const CHAIN_EDGES = "x0-x1 x1-x2 x2-x3 x3-x4";
