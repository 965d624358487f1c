const HOLES = ["..o..", "o...o", "...o.", ".o...", "....o", "o.o..", "...o."];
const NODES = [
  [262, 52],
  [340, 18],
  [388, 92],
  [318, 104],
  [272, 162],
];
const LINKS = [
  { d: "M262 52L340 18", width: 5 },
  { d: "M340 18L388 92", width: 2 },
  { d: "M262 52L318 104", width: 2.5 },
  { d: "M318 104L272 162", width: 4 },
  { d: "M318 104L388 92", width: 3.5, negative: true },
];

/** A table in which every row has a hole, and the network of its five columns. */
function Art() {
  return (
    <svg class="art" viewBox="0 0 400 180" aria-hidden="true">
      {HOLES.flatMap((row, i) =>
        Array.from(row, (cell, j) => (
          <circle key={`${i} ${j}`} class={cell === "o" ? "hole" : "cell"} cx={10 + 28 * j} cy={18 + 24 * i} r={5.5} />
        )),
      )}
      <path class="arrow" d="M164 90h52m-8-7l8 7l-8 7" />
      {LINKS.map(({ d, width, negative }) => (
        <path key={d} d={d} stroke-width={width} class={negative ? "negative" : undefined} />
      ))}
      {NODES.map(([x, y]) => (
        <circle key={x} cx={x} cy={y} r={8} />
      ))}
    </svg>
  );
}

export function Opening() {
  return (
    <div class="opening">
      <div>
        <h1>
          Your data has holes.
          <br />
          Use it anyway.
        </h1>
        <p>
          Find how variables are related, or what predicts an outcome, without throwing away incomplete rows. The work
          is done in this tab, and nothing is uploaded.
        </p>
      </div>
      <Art />
    </div>
  );
}
