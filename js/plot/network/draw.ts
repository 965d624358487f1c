import { dot, type Markish, text } from "@observablehq/plot";
import type { NetworkBootstrap } from "../../calls/bootstrap.types.ts";
import type { Network } from "../../calls/ggm.types.ts";
import { type Labels, labelOf, printable } from "../../present/names.ts";
import { count, formatShare, whole } from "../../present/numbers.ts";
import { figure, IN_PIXELS, withAttribute } from "../figure.ts";
import { type Key, legend } from "../legend.ts";
import { shorten } from "../text.ts";
import type { Arrangement, PlacedNode } from "./arrange.ts";
import { drawEdges, touches } from "./edges.ts";
import type { Group } from "./groups.ts";
import { type Label, Labeller, WEIGHT_FONT_SIZE } from "./labels.ts";

interface Settings {
  document: Document;
  groups: Map<string, Group>;
  focus?: string;
  stability?: NetworkBootstrap;
  labels?: Labels;
  maximum?: number;
  weights?: boolean;
}

const MOST_UNLINKED_NAMES = 12;

/** All the edges that six variables can have. */
const MOST_WEIGHTS = 15;

/** Of a circle that holds a name: light enough for the page's text colour to be read on it. */
const TINT = 0.35;

function nodeMarks(
  { nodes, radius, inside }: Arrangement,
  { groups, labels, focus }: Settings,
  isNear: (node: PlacedNode) => boolean,
): Markish[] {
  const place = { x: "x", y: "y", r: radius };
  const colour = (node: PlacedNode) => groups.get(node.name)?.colour ?? "currentColor";
  const title = ({ name, degree, r2 }: PlacedNode) =>
    [
      printable(labelOf(name, labels)),
      `${count(degree, "link")}; ${formatShare(r2)} of its variance explained`,
      ...(groups.has(name) ? [printable(groups.get(name)?.label ?? "")] : []),
    ].join("\n");
  // A dot's unseen outline makes it easier to point at.
  const look = inside
    ? { stroke: colour, strokeWidth: 1.5, fillOpacity: (node: PlacedNode) => (groups.has(node.name) ? TINT : 0.04) }
    : { stroke: "transparent", strokeWidth: radius + 2 };
  return [
    dot(nodes, {
      ...place,
      ...look,
      fill: colour,
      opacity: (node) => (isNear(node) ? 1 : 0.3),
      title,
      pointerEvents: "all",
      className: "nodes",
      render: withAttribute("data-node", (i) => String(nodes[i].column)),
    }),
    dot(
      nodes.filter((node) => node.name === focus),
      { ...place, r: radius + 3, pointerEvents: "none" },
    ),
  ];
}

function textMarks(labels: Label[], look: { className: string; fontSize?: number; fillOpacity?: number }): Markish[] {
  return (["start", "middle", "end"] as const).map((anchor) =>
    text(
      labels.filter((label) => label.anchor === anchor),
      { x: "x", y: "y", text: "text", textAnchor: anchor, pointerEvents: "none", ...look },
    ),
  );
}

function groupKeys({ nodes, inside }: Arrangement, groups: Map<string, Group>): Key[] {
  const drawn = new Set(nodes.map((node) => groups.get(node.name)));
  return [...new Set(groups.values())]
    .filter((group) => drawn.has(group))
    .map(({ label, colour }) => ({
      label,
      fill: colour,
      fillOpacity: inside ? TINT : 1,
      stroke: colour,
      strokeWidth: 1.5,
    }));
}

function unlinkedNote(network: Network, { nodes, width }: Arrangement, labels?: Labels): string[] {
  const drawn = new Set(nodes.map((node) => node.name));
  const names = network.nodes.map((node) => node.name).filter((name) => !drawn.has(name));
  if (names.length === 0) return [];
  const listed = names
    .slice(0, MOST_UNLINKED_NAMES)
    .map((name) => shorten(labelOf(name, labels), Math.min(200, width - 20)));
  const more = names.length > listed.length ? ` and ${whole(names.length - listed.length)} more` : "";
  return [`Not linked to any other: ${listed.join(", ")}${more}.`];
}

function shortfall(placed: Label[], wanted: unknown[], noun: string): string[] {
  return placed.length < wanted.length ? [`There is room for ${placed.length} of ${count(wanted.length, noun)}.`] : [];
}

export function drawNetwork(network: Network, picture: Arrangement, settings: Settings): SVGSVGElement {
  const { nodes, inside, width, height } = picture;
  const { document, focus, labels, groups } = settings;
  const edges = picture.edges.filter((edge) => touches(edge, focus));
  const near = new Set(edges.flatMap((edge) => [edge.from, edge.to]));
  const isNear = (node: PlacedNode) => focus === undefined || node.name === focus || near.has(node);
  const ranked = [...nodes].sort(
    (a, b) => Number(b.name === focus) - Number(a.name === focus) || Math.round(1e3 * (b.strength - a.strength)),
  );
  const named = ranked.filter(isNear);
  const weighed = (settings.weights ?? edges.length <= MOST_WEIGHTS) ? [...edges].reverse() : [];

  const labeller = new Labeller({ ...picture, edges });
  const dimmed = ranked.filter((node) => !isNear(node));
  // The names around a focus matter more than the dimmed dots that they may cover.
  labeller.avoid(named);
  const names = labeller.names(named);
  labeller.avoid(dimmed);
  const weights = labeller.weights(weighed);
  const others = labeller.names(dimmed);
  const texts = [...(inside ? [] : [...names, ...others]), ...weights].map((label) => label.ink);
  const lines = drawEdges(picture, { ...settings, texts });
  const notes = [
    ...lines.notes,
    ...(focus === undefined ? [] : [`Only the links of ${shorten(labelOf(focus, labels), width / 2)} are drawn.`]),
    ...shortfall(names, named, "name"),
    ...shortfall(weights, weighed, "weight"),
    ...unlinkedNote(network, picture, labels),
  ];
  const below = legend([groupKeys(picture, groups), ...lines.keys], notes, height + (height > 0 ? 14 : 0), width);
  return figure(
    {
      ...IN_PIXELS,
      document,
      width,
      height: below.bottom,
      marks: [
        lines.marks,
        nodeMarks(picture, settings, isNear),
        textMarks(others, { className: "others", fillOpacity: 0.45 }),
        textMarks(names, { className: "names" }),
        textMarks(weights, { className: "weights", fontSize: WEIGHT_FONT_SIZE }),
        below.marks,
      ],
    },
    `Network of ${count(network.nodes.length, "variable")} with ${count(network.edges.length, "link")}`,
  );
}
