import type { NetworkEdge, NetworkNode } from "../calls/ggm.types.ts";
import { isFixed, meanEdges, rangeNote, strengthNote } from "../present/models.ts";
import { type Labels, labelOf, pairKey } from "../present/names.ts";
import { count, formatCorrelation, formatNumber, formatRange, formatShare, whole } from "../present/numbers.ts";
import { type Block, sentences, type Table, table } from "./blocks.ts";
import { fitFigures, listed, withShare } from "./prose.ts";
import { caseDropTable, comparisonBlocks } from "./resampling.ts";
import type { NetworkStudy } from "./study.ts";

/** The matrix of a larger network would run to megabytes of zeros. */
const LARGEST_MATRIX = 200;

/** Longer names give way to numbers at the head of the matrix. */
const LONGEST_HEAD = 8;

const MOST_LISTED = 5;

/** The order of each worded scale, which decides the signs of its edges. */
export function orderNotes(nodes: NetworkNode[], labels?: Labels): string[] {
  const scales = new Map<string, string[]>();
  for (const { name, levels } of nodes) {
    const order = levels?.join(" < ");
    if (order) scales.set(order, [...(scales.get(order) ?? []), labelOf(name, labels)]);
  }
  // The scale that most items share need not list them.
  const subject = (names: string[]) => {
    if (names.length <= MOST_LISTED || 2 * names.length <= nodes.length) return listed(names);
    return `every ${scales.size > 1 ? "other " : ""}${names.length < nodes.length ? "worded " : ""}variable`;
  };
  return [...scales]
    .sort(([, a], [, b]) => Number(2 * a.length > nodes.length) - Number(2 * b.length > nodes.length))
    .map(([order, names]) => `The order of ${subject(names)} is ${order}.`);
}

function nodeTable({ network, stability, labels }: NetworkStudy): Table {
  const { nodes } = network;
  const ranges = new Map(stability?.nodes?.map((node) => [node.name, node]));
  const centrality = (measure: "strength" | "expectedInfluence") => (node: NetworkNode) => {
    const range = ranges.get(node.name)?.[measure];
    return sentences(
      formatCorrelation(node[measure]),
      range && `(${formatRange(range.low, range.high, formatCorrelation)})`,
    );
  };
  const raw = network.options.transform === "none";
  return table<NetworkNode>(
    "Variables and their centrality",
    nodes,
    1,
    [
      ["Variable", (node) => labelOf(node.name, labels)],
      ["Missing", (node) => withShare(node.missing, network.n)],
      raw && ["Mean (SD)", (node) => `${formatNumber(node.mean)} (${formatNumber(node.sd)})`],
      ["Edges", (node) => whole(node.degree)],
      ["Strength", centrality("strength")],
      ["Expected influence", centrality("expectedInfluence")],
      ["R²", (node) => formatCorrelation(node.r2)],
      nodes.every((node) => node.community) && ["Community", (node) => String(node.community)],
    ],
    raw && "Means and standard deviations are the model’s estimates.",
    "Strength is the sum of a variable’s absolute partial correlations, and expected influence their signed sum.",
    `R² is the share of ${raw ? "its" : "its normal variable’s"} variance that the others explain in the model.`,
    stability?.nodes && `Ranges in brackets are ${rangeNote(stability)}`,
    stability?.nodes && strengthNote(stability),
    ...orderNotes(nodes, labels),
  );
}

function edgeTable({ network, stability, labels }: NetworkStudy): Table {
  const resampled = new Map(stability?.edges.map((edge) => [pairKey(edge), edge]));
  const of = (edge: NetworkEdge) => resampled.get(pairKey(edge));
  return table<NetworkEdge>(
    "Edges, strongest first",
    network.edges,
    2,
    [
      ["Variable", (edge) => labelOf(edge.source, labels)],
      ["Linked to", (edge) => labelOf(edge.target, labels)],
      ["Partial correlation", (edge) => formatCorrelation(edge.partialCorrelation)],
      stability && [
        "Resampled range",
        (edge) => formatRange(of(edge)?.low ?? 0, of(edge)?.high ?? 0, formatCorrelation),
      ],
      stability && [
        "Selected in",
        (edge) => (isFixed(network, edge) ? "forced" : formatShare(of(edge)?.inclusion ?? 0)),
      ],
    ],
    stability && `Ranges are ${rangeNote(stability)} An edge counts as 0 where it was not selected.`,
    stability &&
      `A resample had ${count(Math.round(meanEdges(stability)), "edge")} on average, against ${whole(network.edges.length)} here.`,
  );
}

function weightMatrix({ network, labels }: NetworkStudy): Block {
  const { nodes, edges } = network;
  if (nodes.length > LARGEST_MATRIX) {
    return {
      paragraph: "The matrix of weights is too large to print. Its entries are the edges above, and 0 elsewhere.",
    };
  }
  const weights = new Map(edges.map((edge) => [pairKey(edge), formatCorrelation(edge.partialCorrelation)]));
  const names = nodes.map((node) => labelOf(node.name, labels));
  const numbered = names.some((name) => name.length > LONGEST_HEAD);
  const cell = (i: number, j: number) => weights.get(pairKey({ source: nodes[i].name, target: nodes[j].name })) ?? "0";
  return {
    caption: "Matrix of weights",
    head: ["Variable", ...names.map((name, j) => (numbered ? String(j + 1) : name))],
    rows: names.map((name, i) => [
      numbered ? `${i + 1}. ${name}` : name,
      ...names.map((_, j) => (j < i ? cell(i, j) : j === i ? "–" : "")),
    ]),
    textColumns: 1,
    note: "Entries are partial correlations. A plain 0 is a pair without an edge.",
  };
}

export function networkResults(study: NetworkStudy): Block[] {
  const { network, cases, comparison, labels } = study;
  const { nodes, edges } = network;
  const pairs = (nodes.length * (nodes.length - 1)) / 2;
  const negative = edges.filter((edge) => edge.partialCorrelation < 0).length;
  const signs = edges.length > 0 ? `: ${whole(edges.length - negative)} positive and ${whole(negative)} negative` : "";
  return [
    {
      paragraph: `The network had ${count(edges.length, "edge")} of ${whole(pairs)} possible${signs}. ${fitFigures(network)}`,
    },
    nodeTable(study),
    ...(edges.length > 0 ? [edgeTable(study), weightMatrix(study)] : []),
    ...(cases ? [caseDropTable(cases)] : []),
    ...(comparison ? comparisonBlocks(comparison, labels) : []),
  ];
}
