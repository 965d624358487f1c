import { axisX, rect, text } from "@observablehq/plot";
import { printable } from "../present/names.ts";
import { count, formatShare } from "../present/numbers.ts";
import { missingMask } from "../table/describe.ts";
import type { Data } from "../table/types.ts";
import { plotOptions } from "./check.ts";
import { figure, LINE, MISSING } from "./figure.ts";
import type { PlotOptions } from "./options.ts";
import { shorten, textWidth, wrap } from "./text.ts";

const MOST_COLUMNS = 60;
const SHADES = 4;

interface Stripe {
  /** The rows from `start` up to `end`, counted from 0. */
  start: number;
  end: number;
  /** From 1 to SHADES: how many of the rows are missing, rounded up so that one hole still shows. */
  shade: number;
}

/** Sums a column's holes into at most `bins` stripes, and joins neighbours of the same shade. */
function stripes(missing: Uint8Array, bins: number): Stripe[] {
  const found: Stripe[] = [];
  const step = Math.ceil(missing.length / bins);
  for (let start = 0; start < missing.length; start += step) {
    const bin = missing.subarray(start, start + step);
    const shade = Math.ceil((SHADES * holes(bin)) / bin.length);
    const previous = found.at(-1);
    if (previous?.end === start && previous.shade === shade) previous.end += bin.length;
    else if (shade > 0) found.push({ start, end: start + bin.length, shade });
  }
  return found;
}

function holes(missing: Uint8Array): number {
  return missing.reduce((sum, cell) => sum + cell, 0);
}

/** Draws where a table's values are missing: a band for each column, with its rows from left to right. */
export function missingnessPlot(data: Data, options?: PlotOptions): SVGSVGElement {
  const { width, document } = plotOptions("missingnessPlot", options, {});
  const { columns, rows, missing } = missingMask(data);
  const all = columns.map((name, j) => ({ name, cells: missing[j], holes: holes(missing[j]) }));
  const worst = new Set([...all].sort((a, b) => b.holes - a.holes).slice(0, MOST_COLUMNS));
  const bands = all.filter((band) => worst.has(band)).map((band, i) => ({ ...band, y: (i + 0.5) * LINE }));
  type Band = (typeof bands)[number];

  const marginLeft = Math.min(Math.max(0, ...bands.map((band) => textWidth(printable(band.name)))), 0.35 * width) + 8;
  const marginRight = 48;
  const bins = Math.floor(width - marginLeft - marginRight);
  const bottom = bands.length * LINE;
  const total = all.reduce((sum, band) => sum + band.holes, 0);
  const summary = `${formatShare(total / Math.max(1, rows * all.length))} of values missing in ${count(rows, "row")} and ${count(all.length, "column")}`;
  const notes = [
    `Rows run from left to right, and colour marks a missing value.${rows > bins ? " Stronger colour means more of them." : ""}`,
    ...(bands.length < all.length
      ? [`Of ${count(all.length, "column")}, these ${bands.length} have the most missing.`]
      : []),
  ].flatMap((note) => wrap(note, width));

  const extent = { y1: (band: { y: number }) => band.y - 7, y2: (band: { y: number }) => band.y + 7 };
  const title = (band: Band) =>
    `${printable(band.name)}\n${band.holes.toLocaleString("en")} of ${count(rows, "value")} missing`;
  const start = { frameAnchor: "left", textAnchor: "start", dx: -marginLeft } as const;
  const cells = bands.flatMap((band) => stripes(band.cells, bins).map((stripe) => ({ ...stripe, y: band.y })));
  return figure(
    {
      document,
      width,
      height: bottom + 30 + notes.length * LINE,
      margin: 0,
      marginLeft,
      marginRight,
      x: { domain: [0.5, Math.max(1, rows) + 0.5], axis: null },
      y: { type: "identity", axis: null },
      opacity: { type: "identity" },
      marks: [
        rect(cells, {
          ...extent,
          x1: (cell) => cell.start + 0.5,
          x2: (cell) => cell.end + 0.5,
          fill: MISSING,
          fillOpacity: (cell) => 0.2 + (0.8 * cell.shade) / SHADES,
          className: "holes",
        }),
        rect(bands, { ...extent, x1: 0.5, x2: rows + 0.5, fill: "currentColor", fillOpacity: 0.06, title }),
        text(bands, {
          ...start,
          y: "y",
          text: (band) => shorten(band.name, marginLeft - 8),
          title,
          className: "names",
        }),
        text(bands, {
          y: "y",
          frameAnchor: "right",
          dx: marginRight - 1,
          text: (band) => formatShare(band.holes / Math.max(1, rows)),
          fillOpacity: 0.75,
          className: "shares",
        }),
        axisX({ y: bottom, label: null, ticks: Math.max(1, Math.min(rows - 1, bins / 75)), tickFormat: ",d" }),
        text(notes, { ...start, y: (_, i) => bottom + 38 + i * LINE, fillOpacity: 0.75 }),
      ],
    },
    summary,
  );
}
