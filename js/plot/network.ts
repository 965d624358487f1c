import { dot, link, type Markish, text } from "@observablehq/plot";
import { GemsError } from "../errors.ts";
import type { Link, Network, NetworkBootstrap } from "../types.ts";
import { arrange, nameNodes, type PlacedEdge, type PlacedNode } from "./arrange.ts";
import { badResult, checkOptions, checkPixels, isRows, suggestion } from "./check.ts";
import { figure, NEGATIVE, onBackground, type PlotOptions, POSITIVE } from "./figure.ts";
import type { Label } from "./labels.ts";
import { type Key, legend } from "./legend.ts";
import { count, formatNumber, formatShare, printable, shorten } from "./text.ts";

/** Options of `networkPlot`. */
export interface NetworkPlotOptions extends PlotOptions {
  /** Height in pixels of the network, without its key. Default: to suit the number of variables. */
  height?: number;
  /** A variable to pick out, with its edges and neighbours. The layout stays as it is. */
  focus?: string;
  /** The network's `bootstrap` result. The less often an edge was selected, the fainter it is drawn. */
  stability?: NetworkBootstrap;
}

const DASH = "7 4";
const MOST_UNLINKED_NAMES = 12;

function check(network: Network, { height, focus, stability }: NetworkPlotOptions): void {
  const whole =
    isRows(network?.nodes, ["name"], ["strength", "degree", "r2"]) &&
    isRows(network.edges, ["source", "target"], ["partialCorrelation"]);
  if (!whole) throw badResult("networkPlot", "ggm", network);
  const names = new Set(network.nodes.map((node) => node.name));
  if (!network.edges.every((edge) => names.has(edge.source) && names.has(edge.target))) {
    throw badResult("networkPlot", "ggm", network);
  }
  checkPixels("height", height);
  if (focus !== undefined && !names.has(focus)) {
    const remedy = suggestion(String(focus), [...names]) || " Use the name of one of its nodes.";
    throw new GemsError(
      "unknown_column",
      `Option focus is ${JSON.stringify(focus)}, which the network lacks.${remedy}`,
    );
  }
  if (stability !== undefined && !isRows(stability?.edges, ["source", "target"], ["inclusion"])) {
    throw badResult("Option stability", "bootstrap on this network", stability);
  }
}

function pair({ source, target }: Link): string {
  return JSON.stringify([source, target].sort());
}

function inclusionOf(stability: NetworkBootstrap | undefined): (edge: Link) => number | undefined {
  const shares = new Map(stability?.edges.map((edge) => [pair(edge), edge.inclusion]));
  return (edge) => stability && (shares.get(pair(edge)) ?? 0);
}

function describeNode({ name, degree, r2 }: PlacedNode): string {
  return `${printable(name)}\n${count(degree, "link")}; ${formatShare(r2)} of its variance explained`;
}

function describeEdge(edge: PlacedEdge, inclusion: number | undefined): string {
  const found = inclusion === undefined ? "" : `\nSelected in ${formatShare(inclusion)} of resamples`;
  const ends = `${printable(edge.source)} and ${printable(edge.target)}`;
  return `${ends}\nPartial correlation ${formatNumber(edge.partialCorrelation)}${found}`;
}

function fade(inclusion: number): number {
  return 0.08 + 0.92 * inclusion ** 2;
}

function labelMarks(labels: Label[], inside: boolean): Markish[] {
  const halo = inside ? {} : { stroke: "white", strokeWidth: 4, render: onBackground("stroke") };
  return (["start", "middle", "end"] as const).map((anchor) =>
    text(
      labels.filter((label) => label.anchor === anchor),
      { x: "x", y: "y", text: "text", textAnchor: anchor, fill: "currentColor", className: "names", ...halo },
    ),
  );
}

function unlinkedNote(network: Network, linked: PlacedNode[], width: number): string[] {
  const drawn = new Set(linked.map((node) => node.name));
  const names = network.nodes.map((node) => node.name).filter((name) => !drawn.has(name));
  if (names.length === 0) return [];
  const listed = names.slice(0, MOST_UNLINKED_NAMES).map((name) => shorten(name, Math.min(200, width - 20)));
  const more = names.length > listed.length ? ` and ${(names.length - listed.length).toLocaleString("en")} more` : "";
  return [`Not linked to any other: ${listed.join(", ")}${more}.`];
}

/**
 * Draws a network. An edge's width shows the size of its partial correlation. Positive edges are
 * solid blue and negative ones dashed orange. The same network always gives the same picture.
 */
export function networkPlot(network: Network, options: NetworkPlotOptions = {}): SVGSVGElement {
  const { width, document } = checkOptions("networkPlot", options, ["height", "focus", "stability"]);
  check(network, options);
  const { focus, stability } = options;
  const arrangement = arrange(network, width, options.height);
  const { nodes, edges, radius, inside, height } = arrangement;

  const inFocus = (edge: Link) => focus === undefined || edge.source === focus || edge.target === focus;
  const near = new Set(edges.filter(inFocus).flatMap((edge) => [edge.from, edge.to]));
  const shown = nodes.filter((node) => near.has(node));
  const labels = nameNodes(arrangement, inside ? nodes : shown, width, focus);

  const inclusion = inclusionOf(stability);
  const size = (edge: PlacedEdge) => Math.abs(edge.partialCorrelation);
  const strongest = edges.reduce((most, edge) => Math.max(most, size(edge)), 0.01);
  const thickness = (value: number) => 0.5 + (Math.min(6.5, radius + 0.5) * value) / strongest;
  // Without a bootstrap, weak edges recede so that a dense network still shows its structure.
  const crowded = edges.length > 2 * nodes.length && focus === undefined && stability === undefined;
  const tone = (value: number) => (crowded ? Math.min(1, 0.15 + (1.7 * value) / strongest) : 1);
  const lines = (negative: boolean) =>
    link(
      edges.filter((edge) => edge.partialCorrelation < 0 === negative),
      {
        x1: (edge) => edge.from.x,
        y1: (edge) => edge.from.y,
        x2: (edge) => edge.to.x,
        y2: (edge) => edge.to.y,
        stroke: negative ? NEGATIVE : POSITIVE,
        strokeDasharray: negative ? DASH : undefined,
        strokeWidth: (edge) => thickness(size(edge)),
        strokeOpacity: (edge) => (inFocus(edge) ? tone(size(edge)) * fade(inclusion(edge) ?? 1) : 0.07),
        title: (edge) => describeEdge(edge, inclusion(edge)),
        className: negative ? "negative" : "positive",
      },
    );
  const circles = dot(nodes, {
    x: "x",
    y: "y",
    r: radius,
    title: describeNode,
    className: "nodes",
    ...(inside
      ? {
          stroke: "currentColor",
          strokeWidth: (node: PlacedNode) => (node.name === focus ? 3 : 1.25),
          strokeOpacity: (node: PlacedNode) => (near.has(node) ? 1 : 0.2),
          render: onBackground("fill"),
        }
      : { fill: "currentColor", fillOpacity: (node: PlacedNode) => (near.has(node) ? 1 : 0.2) }),
  });
  const ring = dot(inside ? [] : nodes.filter((node) => node.name === focus), { x: "x", y: "y", r: radius + 2.5 });

  const keys: Key[] = [
    { label: "Positive", stroke: POSITIVE, strokeWidth: 3 },
    { label: "Negative", stroke: NEGATIVE, strokeWidth: 3, strokeDasharray: DASH },
    ...[strongest / 4, strongest].map((value) => ({
      label: value.toFixed(value < 0.05 ? 3 : 2),
      stroke: "currentColor",
      strokeWidth: thickness(value),
      strokeOpacity: 0.7 * tone(value),
    })),
  ];
  const notes = [
    edges.length === 0 ? "No links were selected." : "Width shows the size of the partial correlation.",
    ...(stability && edges.length > 0 ? ["The fainter a link, the fewer resamples selected it."] : []),
    ...(labels.length < shown.length ? [`There is room for ${labels.length} of ${count(shown.length, "name")}.`] : []),
    ...unlinkedNote(network, nodes, width),
  ];
  const below = legend(edges.length > 0 ? keys : [], notes, height + (height > 0 ? 14 : 0), width);
  return figure(
    {
      document,
      width,
      height: below.bottom,
      margin: 0,
      x: { type: "identity", axis: null },
      y: { type: "identity", axis: null },
      opacity: { type: "identity" },
      marks: [lines(false), lines(true), circles, ring, labelMarks(labels, inside), below.marks],
    },
    `Network of ${count(network.nodes.length, "variable")} with ${count(edges.length, "link")}`,
  );
}
