/** A network result with the given names and [from, to, partial correlation] edges. */
export function makeNetwork(names, triples) {
  const edges = triples.map(([i, j, r]) => ({
    source: names[i],
    target: names[j],
    partialCorrelation: r,
    precision: -r,
  }));
  const nodes = names.map((name) => {
    const own = edges.filter((edge) => edge.source === name || edge.target === name);
    const strength = own.reduce((sum, edge) => sum + Math.abs(edge.partialCorrelation), 0);
    const expectedInfluence = own.reduce((sum, edge) => sum + edge.partialCorrelation, 0);
    return { name, degree: own.length, strength, expectedInfluence, r2: strength / (1 + strength) };
  });
  return { kind: "ggm", nodes, edges };
}

export function numbered(size, prefix = "x") {
  return Array.from({ length: size }, (_, i) => `${prefix}${i + 1}`);
}

export function chain(names) {
  return makeNetwork(
    names,
    names.slice(1).map((_, i) => [i, i + 1, i % 4 === 3 ? -0.3 : 0.45]),
  );
}

/** Groups of 25 nodes, each a random tree with a few more edges, and a weak edge to the group before. */
export function clustered(names) {
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const triples = new Map();
  for (let j = 1; j < names.length; j++) {
    const first = j - (j % 25);
    for (let k = random() < 0.3 ? 2 : 1; k > 0; k--) {
      const i = Math.floor(j === first ? random() * j : first + random() * (j - first));
      triples.set(`${i} ${j}`, [i, j, j === first ? 0.1 : (random() < 0.25 ? -1 : 1) * (0.1 + 0.4 * random())]);
    }
  }
  return makeNetwork(names, [...triples.values()]);
}

export const hostileNames = [
  "__proto__",
  "<img src=x onerror=alert(1)>",
  "=1+1",
  '"]]></text><script>alert(2)</script>',
  "On a scale from one to seven, how satisfied were you with the care that you received? (visit 1)",
  "On a scale from one to seven, how satisfied were you with the care that you received? (visit 2)",
  "身長と体重の比率 👩‍🔬",
  "bell\u0007 \u202eoverride",
];

/** A bootstrap of a network, in which every range reaches 0.1 below the estimate and 0.2 above. */
export function resampled({ nodes, edges }) {
  const range = (estimate) => ({ estimate, low: estimate - 0.1, high: estimate + 0.2 });
  return {
    resamples: 200,
    failed: 10,
    edges: edges.map(({ source, target, partialCorrelation: r }) => ({ source, target, inclusion: 0.8, ...range(r) })),
    nodes: nodes.map((node) => ({
      name: node.name,
      strength: range(node.strength),
      expectedInfluence: range(node.expectedInfluence),
    })),
  };
}

const agreement = (mean) => ({ mean, low: mean - 0.2, high: mean });
export const caseDrop = {
  curve: [0.2, 0.4, 0.6].map((dropped) => ({
    dropped,
    strength: agreement(1 - dropped),
    expectedInfluence: agreement(1 - dropped / 2),
    edges: agreement(1),
  })),
  stability: { strength: 0, expectedInfluence: 0.2, edges: 0.6 },
};

export const validation = {
  family: "binomial",
  response: "died",
  event: hostileNames[3],
  n: 100,
  folds: 5,
  repeats: 2,
  logLoss: 0.5,
  auc: 0.8,
  roc: [
    [0, 0],
    [0.2, 0.8],
    [1, 1],
  ].map(([falsePositiveRate, truePositiveRate]) => ({ falsePositiveRate, truePositiveRate })),
  calibration: {
    intercept: null,
    slope: null,
    bins: [{ predicted: 0.1, observed: 0.3, low: 0.2, high: 0.4, rows: 100 }],
  },
};
