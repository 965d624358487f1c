import { link, type Markish, text } from "@observablehq/plot";
import { LINE } from "./figure.ts";
import { textWidth, wrap } from "./text.ts";

/** A sample of a line, and what it means. */
export interface Key {
  label: string;
  stroke: string;
  strokeWidth: number;
  strokeOpacity?: number;
  strokeDasharray?: string;
}

const SAMPLE = 24;

/** Keys, then notes, flowing down from `top` in a plot whose scales are pixels. */
export function legend(keys: Key[], notes: string[], top: number, width: number): { marks: Markish[]; bottom: number } {
  const marks: Markish[] = [];
  let x = 0;
  let y = top + LINE / 2;
  for (const { label, ...line } of keys) {
    const needed = SAMPLE + 6 + textWidth(label);
    if (x > 0 && x + needed > width) [x, y] = [0, y + LINE];
    marks.push(
      link([0], { x1: [x], x2: [x + SAMPLE], y1: [y], y2: [y], ...line }),
      text([label], { x: [x + SAMPLE + 6], y: [y], textAnchor: "start", fillOpacity: 0.75 }),
    );
    x += needed + 12;
  }
  const first = keys.length > 0 ? y + LINE : y;
  const lines = notes.flatMap((note) => wrap(note, width));
  marks.push(text(lines, { x: () => 0, y: (_, i) => first + i * LINE, textAnchor: "start", fillOpacity: 0.75 }));
  return { marks, bottom: first + (lines.length - 0.5) * LINE + 2 };
}
