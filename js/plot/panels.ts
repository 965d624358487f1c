// A row for each named thing, and side by side a panel for each measure of it.

import { dot, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import { printable } from "../present/names.ts";
import { formatNumber, formatRange, trimmed } from "../present/numbers.ts";
import { figure, GREY, IN_PIXELS, LINE, NEGATIVE, POSITIVE } from "./figure.ts";
import { legend } from "./legend.ts";
import type { PlotOptions } from "./options.ts";
import { shorten, textWidth, wrap } from "./text.ts";
import { linearTicks } from "./ticks.ts";

export interface Panel {
  title: string;
  /** One for each row. */
  values: { estimate: number; low?: number | null; high?: number | null }[];
  format: (value: number) => string;
}

interface Chart {
  /** For each row, the name of a node or of an edge's two ends. */
  names: string[][];
  panels: Panel[];
  /** A column of text at the right. */
  aside?: { title: string; texts: string[] };
  notes: string[];
  description: string;
}

/** More rows than this are packed into `PACKED` pixels, without their names. */
const MOST_NAMED = 150;
const PACKED = 600;
const ROW = 16;
const GUTTER = 16;

/** Where a panel's rows lie, in pixels. */
interface Frame {
  left: number;
  right: number;
  top: number;
  row: number;
}

function panelMarks({ title, values, format }: Panel, names: string[], { left, right, top, row }: Frame): Markish[] {
  const all = values.flatMap(({ estimate, low, high }) => [estimate, low ?? estimate, high ?? estimate]);
  const least = all.reduce((a, b) => Math.min(a, b), 0);
  const most = all.reduce((a, b) => Math.max(a, b), 0) || (least === 0 ? 1 : 0);
  const inset = Math.min(14, (right - left) / 4);
  const x = (value: number) => left + inset + ((value - least) / (most - least)) * (right - left - 2 * inset);
  const bottom = top + row * values.length;
  const spaced = linearTicks([least, most], Math.max(1, (right - left - 2 * inset) / 38));
  // Zero alone would give no scale, so a narrow panel gets the round value furthest from it.
  const furthest = linearTicks([least, most], 5).reduce((a, b) => (Math.abs(b) >= Math.abs(a) ? b : a));
  const ticks = spaced.length > 1 ? spaced : [0, furthest];
  const labelled = ticks.filter((tick) => tick !== 0 || spaced.length > 1 || Math.abs(x(furthest) - x(0)) > 22);
  const rows = values.map(({ estimate, low, high }, i) => ({
    y: top + row * (i + 0.5),
    x: x(estimate),
    x1: low == null ? null : x(low),
    x2: high == null ? null : x(high),
    colour: estimate === 0 ? GREY : estimate < 0 ? NEGATIVE : POSITIVE,
    fillOpacity: Number(estimate !== 0),
    title: `${printable(names[i])}\n${title} ${format(estimate)}${low == null || high == null ? "" : ` (${formatRange(low, high, format)})`}`,
  }));
  const axis = (y: number) =>
    text(labelled, { x, y: () => y, text: (tick) => trimmed(formatNumber(tick)), className: "ticks" });
  const heading = wrap(title, right - left + GUTTER / 2);
  return [
    text(heading, {
      x: () => (left + right) / 2,
      y: (_, i) => top - LINE * (heading.length - i + 0.5),
    }),
    axis(top - LINE / 2),
    values.length > 20 ? axis(bottom + LINE / 2 + 2) : null,
    ruleX(ticks, { x, y1: top, y2: bottom, strokeOpacity: (tick) => (tick === 0 ? 0.6 : 0.12) }),
    row < ROW ? null : ruleY(rows, { y: "y", x1: left, x2: right, strokeOpacity: 0.07 }),
    ruleY(rows, {
      y: "y",
      x1: "x1",
      x2: "x2",
      stroke: "colour",
      strokeWidth: Math.min(2, row),
      strokeOpacity: 0.6,
      className: "intervals",
    }),
    dot(rows, {
      x: "x",
      y: "y",
      r: row < ROW ? 1 : 3,
      fill: "colour",
      fillOpacity: "fillOpacity",
      stroke: "colour",
      title: "title",
      className: "estimates",
    }),
  ];
}

export function drawPanels(chart: Chart, { width, document }: Required<PlotOptions>): SVGSVGElement {
  const { panels, description } = chart;
  const names = chart.names.map((parts) => parts.join(" – "));
  const named = names.length <= MOST_NAMED;
  const aside = named ? chart.aside : undefined;
  const row = named ? ROW : PACKED / names.length;
  const room = Math.max(40, Math.min(0.4 * width, width - 90 * panels.length));
  const fit = (parts: string[], i: number) =>
    textWidth(names[i]) <= room
      ? printable(names[i])
      : parts.map((part) => shorten(part, room / parts.length)).join(" – ");
  const shown = named ? chart.names.map(fit) : [];
  const start = Math.max(0, ...shown.map((name) => textWidth(name) + 8));
  const end = width - (aside ? textWidth(aside.title) + 4 : 0);
  const each = (end - start + GUTTER) / panels.length;
  const top = LINE * (1 + Math.max(...panels.map(({ title }) => wrap(title, each - GUTTER / 2).length)));
  const y = (_: unknown, i: number) => top + row * (i + 0.5);
  const notes = [...chart.notes, ...(named ? [] : ["There are too many rows to name."])];
  const below = legend([], notes, top + row * names.length + (names.length > 20 ? LINE : 0) + 10, width);
  const right = { x: () => width - 1, textAnchor: "end", fillOpacity: 0.75 } as const;
  const marks = [
    text(shown, { x: () => 0, y, textAnchor: "start", title: (_, i) => printable(names[i]), className: "names" }),
    panels.map((panel, i) =>
      panelMarks(panel, names, { left: start + i * each, right: start + (i + 1) * each - GUTTER, top, row }),
    ),
    aside && [text([aside.title], { ...right, y: [top - LINE / 2] }), text(aside.texts, { ...right, y })],
    below.marks,
  ];
  return figure({ ...IN_PIXELS, document, width, height: below.bottom, marks }, description);
}
