// Finds room for the names of nodes and the weights of edges.

import { formatCorrelation } from "../../present/numbers.ts";
import { FONT_SIZE, textWidth } from "../text.ts";
import type { Arrangement, PlacedEdge, PlacedNode } from "./arrange.ts";
import { along, type Box, boxAround, contains, overlap, type Point, spanInBox } from "./geometry.ts";

export interface Label extends Point {
  text: string;
  anchor: "start" | "middle" | "end";
  /** The room that it may take in the widest font. */
  box: Box;
  /** The room that it takes in a usual font, where edges are cut. */
  ink: Box;
}

export const WEIGHT_FONT_SIZE = 11;

const HEIGHT = FONT_SIZE + 3;
const USUAL_WIDTH = 0.92;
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
const SHARES = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74];

/** A text that starts at a point (side 1), ends there (-1), or is centred on it (0). */
function label(text: string, { x, y }: Point, side: number, width: number): Label {
  const boxOf = (wide: number, high: number) => boxAround({ x: x + (side * wide) / 2, y }, wide + 2, high);
  const anchor = side > 0 ? "start" : side < 0 ? "end" : "middle";
  return { x, y, text, anchor, box: boxOf(width, HEIGHT), ink: boxOf(USUAL_WIDTH * width + 5, HEIGHT - 2) };
}

/** Hands out the free room of a picture. No label covers another. */
export class Labeller {
  readonly #picture: Arrangement;
  readonly #taken: Box[] = [];

  constructor(picture: Arrangement) {
    this.#picture = picture;
  }

  /** Keeps later labels off these nodes. */
  avoid(nodes: PlacedNode[]): void {
    const size = 2 * this.#picture.radius;
    for (const node of nodes) this.#taken.push(boxAround(node, size, size));
  }

  /** Names the nodes, in the order given, as far as there is room. */
  names(nodes: PlacedNode[]): Label[] {
    const { radius, inside, width } = this.#picture;
    if (inside) return nodes.map((node) => label(node.text, node, 0, 0));
    return nodes.flatMap((node) => {
      const wide = textWidth(node.text);
      const around = DIRECTIONS.map(([dx, dy]) => {
        const y = Math.round(node.y + dy * (radius + 2 + HEIGHT / 2));
        const centred = Math.max(wide / 2 + 1, Math.min(width - wide / 2 - 1, node.x));
        const x = dx === 0 ? centred : Math.round(node.x + dx * (radius + 4));
        return label(node.text, { x, y }, Math.sign(dx), wide);
      });
      return this.#take(around);
    });
  }

  /** Writes each edge's partial correlation on it, in the order given, as far as there is room. */
  weights(edges: PlacedEdge[]): Label[] {
    return edges.flatMap((edge) => {
      const text = formatCorrelation(edge.partialCorrelation);
      const wide = (textWidth(text) * WEIGHT_FONT_SIZE) / FONT_SIZE;
      const { from, to } = edge;
      const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
      // A weight would swallow a short edge, so there it stands to one side.
      const short = length - 2 * this.#picture.radius < wide + 30;
      const [dx, dy] = [(from.y - to.y) / length, (to.x - from.x) / length];
      const clear = (Math.abs(dx) * wide + Math.abs(dy) * HEIGHT) / 2 + 6;
      const middle = along(from, to, 0.5);
      const points = short
        ? [clear, -clear, clear + 9, -clear - 9].map((offset) => ({
            x: middle.x + offset * dx,
            y: middle.y + offset * dy,
          }))
        : SHARES.map((share) => along(from, to, share));
      const places = points.map((point) => label(text, point, 0, wide));
      return this.#take(places, edge);
    });
  }

  /** Takes the free place that hides the least of the edges other than `own`: the first, among equals. */
  #take(places: Label[], own?: PlacedEdge): Label[] {
    const { edges, width, height } = this.#picture;
    const frame = { left: 0, right: width, top: 0, bottom: height };
    const hidden = (box: Box) =>
      edges.reduce(
        (sum, edge) =>
          edge !== own && spanInBox(edge.from, edge.to, box) ? sum + 0.001 + edge.partialCorrelation ** 2 : sum,
        0,
      );
    const [best] = places
      .filter(({ box }) => contains(frame, box) && !this.#taken.some((other) => overlap(box, other)))
      .map((place) => ({ place, cost: Math.round(1e4 * hidden(place.box)) }))
      .sort((a, b) => a.cost - b.cost);
    if (best === undefined) return [];
    this.#taken.push(best.place.box);
    return [best.place];
  }
}
