import { dot, type Markish, type RenderFunction, text } from "@observablehq/plot";
import type { NetworkBootstrap } from "../calls/bootstrap.types.ts";
import type { Network } from "../calls/ggm.types.ts";
import { quote, suggest } from "../check/messages.ts";
import { isText } from "../check/rules.ts";
import { GemsError } from "../errors.ts";
import { type Arrangement, arrange, nameNodes, type PlacedNode } from "./arrange.ts";
import { badResult, bootstrapResult, isRows, pixels, plotOptions } from "./check.ts";
import { drawEdges, touches } from "./edges.ts";
import { figure, onBackground } from "./figure.ts";
import type { Label } from "./labels.ts";
import { legend } from "./legend.ts";
import type { PlotOptions } from "./options.ts";
import { count, formatShare, printable, shorten } from "./text.ts";

/** Options of `networkPlot`. */
export interface NetworkPlotOptions extends PlotOptions {
  /** Height in pixels of the network, without its key. Default: to suit the number of variables. */
  height?: number;
  /** A variable to pick out, with its edges and neighbours. The layout stays as it is. */
  focus?: string;
  /** The network's `bootstrap` result. The less often an edge was selected, the fainter it is drawn. */
  stability?: NetworkBootstrap;
}

const RULES = { height: pixels, focus: [isText, "the name of a node"], stability: bootstrapResult } as const;

const MOST_UNLINKED_NAMES = 12;

function check(network: Network, { focus, stability }: NetworkPlotOptions): void {
  const whole =
    isRows(network?.nodes, ["name"], ["strength", "degree", "r2"]) &&
    isRows(network.edges, ["source", "target"], ["partialCorrelation"]);
  if (!whole) throw badResult("networkPlot", "ggm", network);
  const names = new Set(network.nodes.map((node) => node.name));
  if (!network.edges.every((edge) => names.has(edge.source) && names.has(edge.target))) {
    throw badResult("networkPlot", "ggm", network);
  }
  if (focus !== undefined && !names.has(focus)) {
    throw new GemsError(
      "unknown_column",
      `Option focus is ${quote(focus)}, which the network lacks. ${suggest(focus, [...names])}`,
    );
  }
  if (stability !== undefined && !isRows(stability.edges, ["source", "target"], ["inclusion"])) {
    throw badResult("Option stability", "bootstrap on this network", stability);
  }
}

function describeNode({ name, degree, r2 }: PlacedNode): string {
  return `${printable(name)}\n${count(degree, "link")}; ${formatShare(r2)} of its variance explained`;
}

/** Tags each circle with its node's index in the network, so that a page can tell which was clicked. */
function tagged(indices: number[]): RenderFunction {
  return (index, scales, values, dimensions, context, next) => {
    const group = next?.(index, scales, values, dimensions, context) ?? null;
    group?.querySelectorAll("circle").forEach((circle, i) => {
      circle.setAttribute("data-node", String(indices[index[i]]));
    });
    return group;
  };
}

function nodeMarks(
  { nodes, radius, inside }: Arrangement,
  near: Set<PlacedNode>,
  focus: string | undefined,
): Markish[] {
  const place = { x: "x", y: "y", r: radius };
  const opacity = (node: PlacedNode) => (near.has(node) ? 1 : 0.2);
  const look = inside
    ? { stroke: "currentColor", strokeWidth: 1.25, strokeOpacity: opacity }
    : { fill: "currentColor", fillOpacity: opacity };
  return [
    inside ? dot(nodes, { ...place, fill: "white", render: onBackground("fill") }) : null,
    dot(nodes, {
      ...place,
      ...look,
      title: describeNode,
      pointerEvents: "all",
      className: "nodes",
      render: tagged(nodes.map((node) => node.column)),
    }),
    dot(
      nodes.filter((node) => node.name === focus),
      { ...place, r: radius + 3, pointerEvents: "none" },
    ),
  ];
}

function labelMarks(labels: Label[], inside: boolean): Markish[] {
  const halo = inside ? {} : { stroke: "white", strokeWidth: 4, render: onBackground("stroke") };
  return (["start", "middle", "end"] as const).map((anchor) =>
    text(
      labels.filter((label) => label.anchor === anchor),
      {
        x: "x",
        y: "y",
        text: "text",
        textAnchor: anchor,
        fill: "currentColor",
        className: "names",
        pointerEvents: "none",
        ...halo,
      },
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
export function networkPlot(network: Network, options?: NetworkPlotOptions): SVGSVGElement {
  const { width, document, height: givenHeight, focus, stability } = plotOptions("networkPlot", options, RULES);
  check(network, { focus, stability });
  const arrangement = arrange(network, width, givenHeight);
  const { nodes, edges, inside, height } = arrangement;

  const near = new Set(edges.filter((edge) => touches(edge, focus)).flatMap((edge) => [edge.from, edge.to]));
  const shown = nodes.filter((node) => near.has(node));
  const labels = nameNodes(arrangement, inside ? nodes : shown, width, focus);

  const lines = drawEdges(arrangement, focus, stability);
  const notes = [
    ...lines.notes,
    ...(labels.length < shown.length ? [`There is room for ${labels.length} of ${count(shown.length, "name")}.`] : []),
    ...unlinkedNote(network, nodes, width),
  ];
  const below = legend(lines.keys, notes, height + (height > 0 ? 14 : 0), width);
  return figure(
    {
      document,
      width,
      height: below.bottom,
      margin: 0,
      x: { type: "identity", axis: null },
      y: { type: "identity", axis: null },
      opacity: { type: "identity" },
      marks: [lines.marks, nodeMarks(arrangement, near, focus), labelMarks(labels, inside), below.marks],
    },
    `Network of ${count(network.nodes.length, "variable")} with ${count(edges.length, "link")}`,
  );
}
