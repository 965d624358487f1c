// The frame of a plot with two axes, and a key below them.

import { type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import { figure, IN_PIXELS, LINE } from "./figure.ts";
import { type Key, legend } from "./legend.ts";
import type { PlotOptions } from "./options.ts";
import { shorten, textWidth } from "./text.ts";
import { linearTicks } from "./ticks.ts";

export interface Axis {
  title: string;
  domain: [low: number, high: number];
  format: (value: number) => string;
}

/** Turns a value into pixels. */
type Scale = (value: number) => number;

interface Chart {
  x: Axis;
  y: Axis;
  /** The height of the frame over its width. */
  aspect: number;
  marks: (x: Scale, y: Scale) => Markish[];
  keys?: Key[];
  notes: string[];
  description: string;
}

const TALLEST = 420;

function scale({ domain: [low, high] }: Axis, from: number, to: number): Scale {
  return (value) => from + ((value - low) / (high - low)) * (to - from);
}

export function drawChart(chart: Chart, { width, document }: Required<PlotOptions>): SVGSVGElement {
  const { x: across, y: up, aspect } = chart;
  const widest = ({ domain, format }: Axis) =>
    Math.max(...linearTicks(domain, 10).map((tick) => textWidth(format(tick))));
  const left = widest(up) + 10;
  const span = Math.min(width - left - widest(across) / 2 - 2, TALLEST / aspect);
  const top = LINE + 12;
  const bottom = top + Math.max(190, span * aspect);
  const [x, y] = [scale(across, left, left + span), scale(up, bottom, top)];
  const xTicks = linearTicks(across.domain, Math.max(1, span / (widest(across) + 16)));
  const yTicks = linearTicks(up.domain, (bottom - top) / 36);
  const below = legend([chart.keys ?? []], chart.notes, bottom + 2 * LINE + 14, width);
  const marks = [
    ruleX(xTicks, { x, y1: top, y2: bottom, strokeOpacity: 0.12 }),
    ruleY(yTicks, { y, x1: left, x2: left + span, strokeOpacity: 0.12 }),
    text(xTicks, { x, y: () => bottom + 14, text: across.format, className: "x-ticks" }),
    text(yTicks, { y, x: () => left - 8, text: up.format, textAnchor: "end", className: "y-ticks" }),
    text([shorten(across.title, span)], { x: [left + span / 2], y: [bottom + 14 + LINE], fontWeight: 600 }),
    text([shorten(up.title, 0.9 * width)], { x: [0], y: [LINE / 2], textAnchor: "start", fontWeight: 600 }),
    chart.marks(x, y),
    below.marks,
  ];
  return figure({ ...IN_PIXELS, document, width, height: below.bottom, marks }, chart.description);
}
