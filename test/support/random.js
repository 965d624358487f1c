/** A seeded source of uniform numbers (a Weyl sequence through MurmurHash3's finaliser), with helpers. */
export function randomness(seed) {
  let state = Math.imul(seed, 0x2c1b3c6d);
  const uniform = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
  const below = (count) => Math.floor(uniform() * count);
  return {
    uniform,
    below,
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
    pick: (items) => items[below(items.length)],
    shuffled: (items) =>
      items
        .map((item) => [uniform(), item])
        .sort((p, q) => p[0] - q[0])
        .map(([, item]) => item),
  };
}
