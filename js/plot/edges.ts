import { link, type Markish } from "@observablehq/plot";
import type { NetworkBootstrap } from "../calls/bootstrap.types.ts";
import type { Link } from "../calls/fit.types.ts";
import type { Arrangement, PlacedEdge } from "./arrange.ts";
import { NEGATIVE, POSITIVE } from "./figure.ts";
import type { Key } from "./legend.ts";
import { formatNumber, formatShare, printable } from "./text.ts";

const DASH = "7 4";

function pair({ source, target }: Link): string {
  return JSON.stringify([source, target].sort());
}

function size(edge: PlacedEdge): number {
  return Math.abs(edge.partialCorrelation);
}

export function touches(edge: Link, name: string | undefined): boolean {
  return name === undefined || edge.source === name || edge.target === name;
}

/** The lines of a network, with the keys and notes that explain them. */
export function drawEdges(
  { edges, radius }: Arrangement,
  focus: string | undefined,
  stability: NetworkBootstrap | undefined,
): { marks: Markish[]; keys: Key[]; notes: string[] } {
  if (edges.length === 0) return { marks: [], keys: [], notes: ["No links were selected."] };
  const shares = new Map(stability?.edges.map((edge) => [pair(edge), edge.inclusion]));
  const inclusion = (edge: Link) => (stability ? (shares.get(pair(edge)) ?? 0) : 1);
  const strongest = edges.reduce((most, edge) => Math.max(most, size(edge)), 0.01);
  const thickness = (value: number) => 0.5 + (Math.min(7, radius + 0.5) * value) / strongest;
  const opacity = (edge: PlacedEdge) => {
    if (!touches(edge, focus)) return 0.1 * edge.prominence;
    return (focus === undefined ? edge.prominence : 1) * (0.08 + 0.92 * inclusion(edge) ** 2);
  };
  const title = (edge: PlacedEdge) =>
    [
      `${printable(edge.source)} and ${printable(edge.target)}`,
      `Partial correlation ${formatNumber(edge.partialCorrelation)}`,
      ...(stability ? [`Selected in ${formatShare(inclusion(edge))} of resamples`] : []),
    ].join("\n");

  const marks = [false, true].map((negative) =>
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
        strokeOpacity: opacity,
        title,
        className: negative ? "negative" : "positive",
      },
    ),
  );
  const keys: Key[] = [
    { label: "Positive", stroke: POSITIVE, strokeWidth: 3 },
    { label: "Negative", stroke: NEGATIVE, strokeWidth: 3, strokeDasharray: DASH },
    ...[strongest / 4, strongest].map((value) => ({
      label: value.toFixed(value < 0.05 ? 3 : 2),
      stroke: "currentColor",
      strokeWidth: thickness(value),
      strokeOpacity: 0.7,
    })),
  ];
  const faint = [
    ...(focus === undefined && edges[0].prominence < 1 ? ["weak"] : []),
    ...(stability ? ["seldom selected in resamples"] : []),
  ];
  const fading = faint.length > 0 ? ` Faint links are ${faint.join(", or ")}.` : "";
  return { marks, keys, notes: [`Width shows the size of the partial correlation.${fading}`] };
}
