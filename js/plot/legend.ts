import { dot, link, type Markish, text } from "@observablehq/plot";
import { figure, IN_PIXELS, LINE } from "./figure.ts";
import type { PlotOptions } from "./options.ts";
import { shorten, textWidth, wrap } from "./text.ts";

/** A sample of a line, or of a dot if it has a fill, and what it means. */
export interface Key {
  label: string;
  stroke: string;
  strokeWidth: number;
  strokeOpacity?: number;
  strokeDasharray?: string;
  fill?: string;
  fillOpacity?: number;
}

/** Rows of keys, then notes, flowing down from `top` in a plot whose scales are pixels. */
export function legend(
  rows: Key[][],
  notes: string[],
  top: number,
  width: number,
): { marks: Markish[]; bottom: number } {
  const marks: Markish[] = [];
  let y = top + LINE / 2;
  for (const keys of rows.filter((row) => row.length > 0)) {
    let x = 0;
    for (const { label: name, ...look } of keys) {
      const sample = look.fill ? 12 : 24;
      const label = shorten(name, width - sample - 6);
      const needed = sample + 6 + textWidth(label);
      if (x > 0 && x + needed > width) [x, y] = [0, y + LINE];
      marks.push(
        look.fill
          ? dot([0], { x: [x + 6], y: [y], r: 5, ...look })
          : link([0], { x1: [x], x2: [x + sample], y1: [y], y2: [y], ...look }),
        text([label], { x: [x + sample + 6], y: [y], textAnchor: "start", fillOpacity: 0.75, className: "key" }),
      );
      x += needed + 12;
    }
    y += LINE;
  }
  const lines = notes.flatMap((note) => wrap(note, width));
  marks.push(text(lines, { x: () => 0, y: (_, i) => y + i * LINE, textAnchor: "start", fillOpacity: 0.75 }));
  return { marks, bottom: y + (lines.length - 0.5) * LINE + 2 };
}

/** Stands in for a plot that has nothing to show. */
export function notice(message: string, { width, document }: Required<PlotOptions>): SVGSVGElement {
  const { marks, bottom } = legend([], [message], 0, width);
  return figure({ ...IN_PIXELS, document, width, height: bottom, marks }, message);
}
