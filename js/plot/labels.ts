import type { Box, Point } from "./layout.ts";
import { FONT_SIZE, textWidth } from "./text.ts";

interface Wanted extends Point {
  text: string;
  /** The far ends of the node's links, which its label should keep off. */
  neighbours: Point[];
}

export interface Label extends Point {
  text: string;
  anchor: "start" | "middle" | "end";
}

const HEIGHT = FONT_SIZE + 4;
const DIAGONAL = Math.SQRT1_2;
const DIRECTIONS = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [DIAGONAL, -DIAGONAL],
  [DIAGONAL, DIAGONAL],
  [-DIAGONAL, -DIAGONAL],
  [-DIAGONAL, DIAGONAL],
] as const;

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function contains(outer: Box, inner: Box): boolean {
  return (
    inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom
  );
}

/** The places around a node, those that point away from its links first. */
function places(node: Wanted, radius: number, frame: Box): { label: Label; box: Box }[] {
  const width = textWidth(node.text);
  const crowding = ([dx, dy]: readonly [number, number]) =>
    node.neighbours.reduce((sum, { x, y }) => {
      const cosine = (dx * (x - node.x) + dy * (y - node.y)) / (Math.hypot(x - node.x, y - node.y) || 1);
      return sum + (1 + cosine) ** 4;
    }, 0);
  return [...DIRECTIONS]
    .sort((a, b) => crowding(a) - crowding(b))
    .map(([dx, dy]) => {
      const anchor = dx > 0 ? "start" : dx < 0 ? "end" : "middle";
      const y = Math.round(node.y + dy * (radius + 2 + HEIGHT / 2));
      const x =
        dx === 0
          ? Math.max(frame.left + width / 2, Math.min(frame.right - width / 2, node.x))
          : Math.round(node.x + dx * (radius + 4));
      const left = x - (width * (1 - Math.sign(dx))) / 2;
      const box = { left, right: left + width, top: y - HEIGHT / 2, bottom: y + HEIGHT / 2 };
      return { label: { x, y, text: node.text, anchor }, box };
    });
}

/**
 * Gives each node, in the order given, a label that covers no other label. A label keeps off
 * the `dots` too, and a node with no free place around it goes without.
 */
export function placeLabels(wanted: Wanted[], dots: Point[], radius: number, frame: Box, most: number): Label[] {
  const taken: Box[] = dots.map(({ x, y }) => ({
    left: x - radius,
    right: x + radius,
    top: y - radius,
    bottom: y + radius,
  }));
  const labels: Label[] = [];
  for (const node of wanted) {
    const place = places(node, radius, frame).find(
      ({ box }) => contains(frame, box) && !taken.some((other) => overlap(box, other)),
    );
    if (place === undefined) continue;
    taken.push({ ...place.box, left: place.box.left - 2, right: place.box.right + 2 });
    if (labels.push(place.label) === most) break;
  }
  return labels;
}
