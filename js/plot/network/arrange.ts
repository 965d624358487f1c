import type { Network, NetworkEdge, NetworkNode } from "../../calls/ggm.types.ts";
import { type Labels, labelOf, pairKey } from "../../present/names.ts";
import { shorten, textWidth } from "../text.ts";
import type { Box, Point } from "./geometry.ts";
import { layout } from "./layout.ts";

export interface PlacedNode extends NetworkNode, Point {
  /** Its index among the network's nodes. */
  column: number;
  /** Its name or label, cut to fit. */
  text: string;
}

export interface PlacedEdge extends NetworkEdge {
  from: PlacedNode;
  to: PlacedNode;
}

/** Where the parts of a network go, in pixels. */
export interface Arrangement {
  nodes: PlacedNode[];
  /** Weakest first, so that strong edges are drawn on top. */
  edges: PlacedEdge[];
  radius: number;
  /** Whether names are short enough to stand inside their circles. */
  inside: boolean;
  /** Whether the edges are so many that the weak ones would hide the strong. */
  dense: boolean;
  width: number;
  height: number;
}

/** The x and y of each node, in any units, with y upwards. */
export type Positions = Readonly<Record<string, readonly [x: number, y: number]>>;

interface Settings {
  width: number;
  height?: number;
  labels?: Labels;
  /** The networks whose edges place the nodes. */
  basis: readonly Network[];
  positions?: Positions;
}

/** A linked pair, and its summed absolute partial correlation in thousandths. */
interface Pair {
  source: string;
  target: string;
  size: number;
}

const LONGEST_INSIDE = 34;

function pairsOf(networks: readonly Network[]): Pair[] {
  const pairs = new Map<string, Pair>();
  for (const edge of networks.flatMap((network) => network.edges)) {
    const pair = pairs.get(pairKey(edge)) ?? { source: edge.source, target: edge.target, size: 0 };
    // Rounding keeps the last digits of a fit, which vary with row order, out of the layout.
    pair.size += Math.round(1000 * Math.abs(edge.partialCorrelation));
    pairs.set(pairKey(edge), pair);
  }
  return [...pairs.values()].sort((a, b) => b.size - a.size);
}

/** Lays out the pairs. In a dense network the weaker ones count for less by rank, or they would pull it into a ball. */
function byForces(names: string[], pairs: Pair[], dense: boolean, box: Box, gap: number): readonly Point[] {
  const index = new Map(names.map((name, i) => [name, i]));
  const bold = 20 + 0.6 * names.length;
  const least = Math.max(0.05, Math.min(0.25, 25 / pairs.length));
  let rank = 0;
  const ties = pairs.map((pair, i) => {
    if (pair.size < pairs[rank].size) rank = i;
    const prominence = Math.max(least, Math.min(1, bold / (rank + 1)) ** 2);
    const share = pair.size / Math.max(1, pairs[0].size);
    const [source, target] = [index.get(pair.source) ?? 0, index.get(pair.target) ?? 0].sort((a, b) => a - b);
    return { source, target, weight: dense ? (prominence * share) ** 2 : 0.03 + share };
  });
  ties.sort((a, b) => a.weight - b.weight || a.source - b.source || a.target - b.target);
  return layout(names.length, ties, box, gap);
}

/** Centres given positions in the box, at one scale for both axes so that they keep their shape. */
function byPositions(names: string[], given: Positions, box: Box): Point[] {
  const positions = names.map((name) => given[name]);
  const [x, y] = [0, 1].map((axis) => {
    const values = positions.map((position) => position[axis] / 2);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middle: low + high, half: high - low };
  });
  const reach = Math.max(x.half / (box.right - box.left), y.half / (box.bottom - box.top)) || 1;
  return positions.map((position) => ({
    x: Math.round((box.left + box.right + (position[0] - x.middle) / reach) / 2),
    y: Math.round((box.top + box.bottom - (position[1] - y.middle) / reach) / 2),
  }));
}

/**
 * Places the nodes that have a position or an edge. Places depend on the basis alone, so networks that share it
 * can be compared. Sorting by name makes the picture independent of column order.
 */
export function arrange(network: Network, { width, height: given, labels, basis, positions }: Settings): Arrangement {
  const endsOf = (links: Omit<Pair, "size">[]) => new Set(links.flatMap((link) => [link.source, link.target]));
  const pairs = pairsOf(basis);
  const names = (positions ? Object.keys(positions) : [...endsOf(pairs)]).sort();
  const textOf = (name: string) => shorten(labelOf(name, labels), Math.min(170, 0.36 * width));
  const size = Math.max(1, names.length);

  const wanted = (size * 12000 + (positions ? size : pairs.length) * 3000) / width + 170;
  let height =
    given ?? Math.round(Math.min(wanted, size > 60 ? Math.max(0.9 * width, 800) : Math.max(0.72 * width, 520)));
  const spacing = Math.sqrt((width * height) / size);
  const longest = Math.max(...[...names, ...endsOf(network.edges)].map((name) => textWidth(textOf(name))), 0);
  const longestPlaced = Math.max(...names.map((name) => textWidth(textOf(name))), 0);
  const circle = Math.max(14, Math.ceil(longestPlaced / 2) + 3);
  const roomy = longestPlaced <= LONGEST_INSIDE && spacing >= 4 * circle;
  const inside = roomy && longest <= 2 * circle - 6;
  const radius = inside ? circle : Math.max(2, Math.min(6, Math.round(spacing / 12)));
  const outer = roomy ? circle : radius;
  const across = roomy ? outer + 4 : Math.min(longestPlaced + outer + 6, spacing / 2);
  const down = roomy ? outer + 4 : outer + 20;
  const box = { left: across, right: width - across, top: down, bottom: height - down };
  const gap = Math.max(2 * outer + (roomy ? 14 : 1), Math.min(0.55 * spacing, 76));
  const dense = pairs.length > Math.max(30, 2 * size);

  let points: readonly Point[] = [];
  if (names.length === 0) height = 0;
  else if (positions === undefined) points = byForces(names, pairs, dense, box, gap);
  else points = byPositions(names, positions, box);
  const places = new Map(names.map((name, i) => [name, points[i]]));

  // Nodes that only this network links go below the rest, along an arc so that their edges do not coincide.
  const spare = [...endsOf(network.edges)].filter((name) => !places.has(name)).sort();
  const perRow = Math.floor(width / gap);
  for (let start = 0; start < spare.length; start += perRow, height += 2 * gap) {
    spare.slice(start, start + perRow).forEach((name, i, row) => {
      const share = (i + 0.5) / row.length;
      places.set(name, { x: Math.round(share * width), y: Math.round(height + gap * (0.5 + 4 * share * (1 - share))) });
    });
  }
  height = Math.ceil(height);

  const placed = new Map<string, PlacedNode>();
  const columns = new Map(network.nodes.map((node, column) => [node.name, column]));
  for (const [name, place] of places) {
    const column = columns.get(name);
    if (column !== undefined) placed.set(name, { ...network.nodes[column], ...place, column, text: textOf(name) });
  }
  const weakestFirst = [...network.edges].sort(
    (a, b) => Math.abs(a.partialCorrelation) - Math.abs(b.partialCorrelation),
  );
  const edges = weakestFirst.map((edge) => {
    const [from, to] = [edge.source, edge.target].sort().map((name) => placed.get(name) as PlacedNode);
    return { ...edge, from, to };
  });
  return { nodes: [...placed.values()], edges, radius, inside, dense, width, height };
}
