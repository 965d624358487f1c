// Each cue has one meaning: width is size, colour and dashes are sign, faintness is instability.

import { link, type Markish } from "@observablehq/plot";
import type { NetworkBootstrap } from "../../calls/bootstrap.types.ts";
import type { Link } from "../../calls/fit.types.ts";
import { type Labels, labelOf, pairKey, printable } from "../../present/names.ts";
import { formatCorrelation, formatShare } from "../../present/numbers.ts";
import { GREY, NEGATIVE, POSITIVE, withAttribute } from "../figure.ts";
import type { Key } from "../legend.ts";
import type { Arrangement, PlacedEdge } from "./arrange.ts";
import { type Box, brokenLine, spanInBox, spanInCircle } from "./geometry.ts";

const DASH = "7 4";

interface Settings {
  focus?: string;
  stability?: NetworkBootstrap;
  labels?: Labels;
  maximum?: number;
  /** Where text stands. Edges are cut there, as a halo would need the colour of the page. */
  texts: Box[];
}

export function touches(edge: Link, name: string | undefined): boolean {
  return name === undefined || edge.source === name || edge.target === name;
}

/** The lines of a network, with the keys and notes that explain them. */
export function drawEdges(
  { nodes, edges, radius, inside, dense }: Arrangement,
  { focus, stability, labels, maximum, texts }: Settings,
): { marks: Markish[]; keys: Key[][]; notes: string[] } {
  if (edges.length === 0) return { marks: [], keys: [], notes: ["No links were selected."] };
  const shares = new Map(stability?.edges.map((edge) => [pairKey(edge), edge.inclusion]));
  const inclusion = (edge: Link) => (stability ? (shares.get(pairKey(edge)) ?? 0) : 1);
  const opacity = (share: number) => 0.08 + 0.92 * share ** 2;

  const strongest = Math.abs(edges[edges.length - 1].partialCorrelation);
  const widest = maximum ?? Math.max(0.01, strongest);
  // A hairline looks faint, so there are none where faintness has a meaning.
  const thinnest = stability ? 0.8 : dense && focus === undefined ? 0.15 : 0.5;
  const thickness = (value: number) => {
    const share = Math.min(1, Math.abs(value) / widest);
    return thinnest + Math.min(7, radius + 1) * share ** (dense ? 1.6 : 1);
  };
  const name = (column: string) => printable(labelOf(column, labels));
  const title = (edge: PlacedEdge) =>
    [
      `${name(edge.source)} and ${name(edge.target)}`,
      `Partial correlation ${formatCorrelation(edge.partialCorrelation)}`,
      ...(stability ? [`Selected in ${formatShare(inclusion(edge))} of resamples`] : []),
    ].join("\n");
  const path = ({ from, to }: PlacedEdge) =>
    brokenLine(from, to, [
      ...texts.map((box) => spanInBox(from, to, box)),
      ...(inside ? nodes.map((node) => spanInCircle(from, to, node, radius)) : []),
    ]);

  // Around a focus, the other edges are left out: any way of dimming them would read as weak or unstable.
  const shown = edges.filter((edge) => touches(edge, focus));
  const marks = [false, true].map((negative) => {
    const own = shown.filter((edge) => edge.partialCorrelation < 0 === negative);
    return link(own, {
      x1: (edge) => edge.from.x,
      y1: (edge) => edge.from.y,
      x2: (edge) => edge.to.x,
      y2: (edge) => edge.to.y,
      stroke: negative ? NEGATIVE : POSITIVE,
      strokeDasharray: negative ? DASH : undefined,
      strokeWidth: (edge) => thickness(edge.partialCorrelation),
      strokeOpacity: (edge) => opacity(inclusion(edge)),
      title,
      className: negative ? "negative" : "positive",
      render: withAttribute("d", (i) => path(own[i])),
    });
  });
  const keys: Key[] = [
    { label: "Positive", stroke: POSITIVE, strokeWidth: 3 },
    { label: "Negative", stroke: NEGATIVE, strokeWidth: 3, strokeDasharray: DASH },
    ...[widest / 4, widest / 2, widest].map((value) => ({
      label: formatCorrelation(value),
      stroke: GREY,
      strokeWidth: thickness(value),
    })),
  ];
  const fading = (stability ? [1, 0.75, 0.5] : []).map((share) => ({
    label: `Selected in ${formatShare(share)}`,
    stroke: POSITIVE,
    strokeWidth: 3,
    strokeOpacity: opacity(share),
  }));
  const notes = [
    `Width shows the size of the partial correlation${strongest > widest ? `, up to ${formatCorrelation(widest)}` : ""}.`,
    ...(stability ? ["Faint links are seldom selected in resamples."] : []),
  ];
  return { marks, keys: [keys, fading], notes: [notes.join(" ")] };
}
