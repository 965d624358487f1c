import type { Network, NetworkEdge, NetworkNode } from "../calls/ggm.types.ts";
import { type Label, placeLabels } from "./labels.ts";
import { layout, type Point } from "./layout.ts";
import { shorten, textWidth } from "./text.ts";

export interface PlacedNode extends NetworkNode, Point {
  /** Its index among the network's nodes. */
  column: number;
}

export interface PlacedEdge extends NetworkEdge {
  from: PlacedNode;
  to: PlacedNode;
  /** 1, or less for an edge that recedes. */
  prominence: number;
}

/** Where the parts of a network go, in pixels. */
export interface Arrangement {
  nodes: PlacedNode[];
  /** Weakest first, so that strong edges are drawn on top. */
  edges: PlacedEdge[];
  radius: number;
  /** Whether names are short enough to stand inside their circles. */
  inside: boolean;
  height: number;
}

const LONGEST_INSIDE = 34;

function byName(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/**
 * Gives each edge its prominence in the picture and its weight in the layout. In a dense network the strongest
 * edges keep both and the rest recede by rank, or together they would hide the structure and pull it into a ball.
 */
function weigh(edges: NetworkEdge[], nodes: number): { edge: NetworkEdge; prominence: number; weight: number }[] {
  // Rounding keeps the last digits of a fit, which vary with row order, out of the layout.
  const size = (edge: NetworkEdge) => Math.round(1000 * Math.abs(edge.partialCorrelation));
  const ranked = [...edges].sort((a, b) => size(b) - size(a));
  const dense = edges.length > Math.max(30, 2 * nodes);
  const bold = dense ? 20 + 0.6 * nodes : edges.length;
  const faintest = Math.max(0.05, Math.min(0.25, 25 / edges.length));
  let rank = 0;
  return ranked.map((edge, i) => {
    if (size(edge) < size(ranked[rank])) rank = i;
    const prominence = Math.max(faintest, Math.min(1, bold / (rank + 1)) ** 2);
    const share = size(edge) / Math.max(1, size(ranked[0]));
    return { edge, prominence, weight: dense ? prominence ** 2 * share ** 2 : 0.03 + share };
  });
}

/** Places the nodes that have edges. Sorting by name makes the picture independent of column order. */
export function arrange(network: Network, width: number, givenHeight: number | undefined): Arrangement {
  const ends = new Set(network.edges.flatMap((edge) => [edge.source, edge.target]));
  const linked = network.nodes
    .map((node, column) => ({ ...node, column }))
    .filter((node) => ends.has(node.name))
    .sort((a, b) => byName(a.name, b.name));
  if (linked.length === 0) return { nodes: [], edges: [], radius: 0, inside: false, height: 0 };

  const wanted = (linked.length * 12000 + network.edges.length * 3000) / width + 170;
  const height = givenHeight ?? Math.round(Math.min(wanted, Math.max((linked.length > 60 ? 0.9 : 0.72) * width, 520)));
  const spacing = Math.sqrt((width * height) / linked.length);
  const longest = Math.max(...linked.map((node) => textWidth(shorten(node.name, labelWidth(width)))));
  const circle = Math.max(14, Math.ceil(longest / 2) + 3);
  const inside = longest <= LONGEST_INSIDE && spacing >= 4 * circle;
  const radius = inside ? circle : Math.max(2, Math.min(6, Math.round(spacing / 12)));
  const across = inside ? radius + 4 : Math.min(longest + radius + 6, spacing / 2);
  const down = inside ? radius + 4 : radius + 20;
  const box = { left: across, right: width - across, top: down, bottom: height - down };

  const index = new Map(linked.map((node, i) => [node.name, i]));
  const ties = weigh(network.edges, linked.length)
    .map(({ edge, prominence, weight }) => {
      const [source, target] = [index.get(edge.source) ?? 0, index.get(edge.target) ?? 0].sort((a, b) => a - b);
      return { edge, prominence, weight, source, target };
    })
    .sort((a, b) => a.weight - b.weight || a.source - b.source || a.target - b.target);
  const gap = Math.max(2 * radius + (inside ? 14 : 1), Math.min(0.55 * spacing, 76));
  const points = layout(linked.length, ties, box, gap);
  const nodes = linked.map((node, i) => ({ ...node, ...points[i] }));
  const edges = ties.map(({ edge, prominence, source, target }) => ({
    ...edge,
    prominence,
    from: nodes[source],
    to: nodes[target],
  }));
  return { nodes, edges, radius, inside, height };
}

function labelWidth(width: number): number {
  return Math.min(170, 0.36 * width);
}

/** The most names that a reader can take in without losing the lines behind them. */
function labelBudget(width: number, height: number): number {
  return Math.max(50, Math.round((width * height) / 8000));
}

/** Names the `wanted` nodes as far as there is room: `first`, then the most strongly linked. */
export function nameNodes(
  { edges, radius, inside, height }: Arrangement,
  wanted: PlacedNode[],
  width: number,
  first?: string,
): Label[] {
  if (inside) return wanted.map(({ x, y, name }) => ({ x, y, text: shorten(name, width), anchor: "middle" }));
  const neighbours = new Map(wanted.map((node) => [node, [] as Point[]]));
  for (const { from, to } of edges) {
    neighbours.get(from)?.push(to);
    neighbours.get(to)?.push(from);
  }
  const ranked = [...wanted]
    .sort((a, b) => Number(b.name === first) - Number(a.name === first) || Math.round(1e3 * (b.strength - a.strength)))
    .map((node) => ({ ...node, text: shorten(node.name, labelWidth(width)), neighbours: neighbours.get(node) ?? [] }));
  return placeLabels(
    ranked,
    wanted,
    radius,
    { left: 0, right: width, top: 0, bottom: height },
    labelBudget(width, height),
  );
}
