import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Box, Point } from "./geometry.ts";

/** A link between two indices, with a weight from 0 to about 1. Lists of them run from weakest to strongest. */
interface Tie {
  source: number;
  target: number;
  weight: number;
}

/** The most nodes for which it is cheap to try several layouts. */
const SMALL = 40;

/** Orders nodes by a depth-first walk that follows the strongest link first. */
function walk(size: number, ties: Tie[], first: number): number[] {
  const neighbours = Array.from({ length: size }, (): number[] => []);
  for (const { source, target } of ties) {
    neighbours[source]?.push(target);
    neighbours[target]?.push(source);
  }
  // Starting at a leaf keeps a chain in one piece.
  const roots = Array.from({ length: size }, (_, i) => (i + first) % size);
  const leaves = roots.filter((node) => neighbours[node]?.length === 1);
  const stack = [...leaves, ...roots].reverse();
  const order = new Set<number>();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (order.has(node)) continue;
    order.add(node);
    stack.push(...(neighbours[node] ?? []));
  }
  return [...order];
}

/** The point at a distance along the Hilbert curve that fills a square of side 2^k. */
function hilbert(distance: number, side: number): Point {
  let x = 0;
  let y = 0;
  for (let cell = 1, rest = distance; cell < side; cell *= 2, rest >>= 2) {
    const right = (rest >> 1) & 1;
    const up = (rest ^ right) & 1;
    if (up === 0) [x, y] = right === 1 ? [cell - 1 - y, cell - 1 - x] : [y, x];
    x += cell * right;
    y += cell * up;
  }
  return { x, y };
}

/** Starts linked nodes near each other, so that the forces have few tangles to undo. */
function start(order: number[], aspect: number): Point[] {
  const side = 256;
  const scale = (30 * Math.sqrt(order.length)) / side;
  const points = new Array<Point>(order.length);
  order.forEach((node, rank) => {
    const { x, y } = hilbert(Math.floor(((rank + 0.4) / order.length) * side * side), side);
    points[node] = { x: (x - side / 2) * scale * aspect, y: (y - side / 2) * scale };
  });
  return points;
}

function settle(points: Point[], ties: Tie[], aspect: number): Point[] {
  const load = new Array<number>(points.length).fill(0);
  for (const { source, target, weight } of ties) {
    load[source] = (load[source] ?? 0) + weight;
    load[target] = (load[target] ?? 0) + weight;
  }
  // Dividing by the lighter end's load keeps dense parts from collapsing.
  const pull = ties.map((tie) => tie.weight / Math.max(0.25, Math.min(load[tie.source] ?? 0, load[tie.target] ?? 0)));
  const ticks = points.length > 1500 ? 80 : 240;
  const simulation = forceSimulation(points)
    .stop()
    .alphaDecay(1 - 0.002 ** (1 / ticks))
    .force(
      "link",
      forceLink(ties.map(({ source, target }) => ({ source, target })))
        .distance(24)
        .strength((_, i) => pull[i] ?? 0),
    )
    .force("x", forceX().strength(0.06 / aspect))
    .force("y", forceY().strength(0.06 * aspect));
  // A spell of weak repulsion lets the nodes of a small network slip past one another to their neighbours.
  if (points.length <= SMALL) simulation.force("charge", forceManyBody().strength(-4)).tick(40).alpha(1);
  simulation.force("charge", forceManyBody().strength(-40)).tick(ticks);
  return points;
}

/** Nudges each node off the links that pass it, since such a link seems to end there. */
function dodge(points: Point[], ties: Tie[], clearance: number): void {
  for (const { source, target } of ties) {
    const [a, b] = [points[source], points[target]];
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    for (const c of points) {
      if (!between(a, b, c)) continue;
      const offset = side(a, b, c) / length;
      if (Math.abs(offset) >= clearance) continue;
      const push = ((offset < 0 ? -clearance : clearance) - offset) * 0.3;
      c.x -= (push * (b.y - a.y)) / length;
      c.y += (push * (b.x - a.x)) / length;
    }
  }
}

/** Stretches the points over the box, then parts those that are closer than the gap. */
function fit(points: Point[], ties: Tie[], box: Box, gap: number): Point[] {
  for (const [axis, from, to] of [
    ["x", box.left, box.right],
    ["y", box.top, box.bottom],
  ] as const) {
    const low = Math.min(...points.map((point) => point[axis]));
    const span = Math.max(...points.map((point) => point[axis])) - low;
    // A pair or a short chain is nearly flat, and stretching would only magnify its noise.
    const scale = Math.min((to - from) / Math.max(span, 1), 7);
    for (const point of points) point[axis] = (from + to) / 2 + (point[axis] - low - span / 2) * scale;
  }
  const parted = points.map(({ x, y }) => ({ x, y }));
  // There is no room to dodge every faint link of a dense network.
  const bold = parted.length > 100 ? [] : ties.slice(-2 * parted.length);
  const simulation = forceSimulation(parted)
    .stop()
    .force("collide", forceCollide(gap / 2));
  for (let tick = 0; tick < 50; tick++) {
    if (tick < 40) dodge(parted, bold, 0.36 * gap);
    simulation.tick();
    for (const point of parted) {
      point.x = Math.min(box.right, Math.max(box.left, point.x));
      point.y = Math.min(box.bottom, Math.max(box.top, point.y));
    }
  }
  return parted.map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));
}

/** Twice the signed area of a triangle: positive when c lies to the left of the line from a to b. */
function side(a: Point, b: Point, c: Point): number {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

function between(a: Point, b: Point, c: Point): boolean {
  return (c.x - a.x) * (c.x - b.x) + (c.y - a.y) * (c.y - b.y) < 0;
}

/** Weighs what misleads a reader: links that cross, run through a third node, or are strong yet long. */
function clutter(points: Point[], ties: Tie[], gap: number): number {
  const lines = ties.map(({ source, target, weight }) => ({
    a: points[source] as Point,
    b: points[target] as Point,
    weight,
  }));
  let total = 0;
  lines.forEach(({ a, b, weight }, i) => {
    for (const other of lines.slice(0, i)) {
      const crosses =
        side(a, b, other.a) * side(a, b, other.b) < 0 && side(other.a, other.b, a) * side(other.a, other.b, b) < 0;
      if (crosses) total += weight * other.weight;
    }
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    const reach = 0.3 * gap * length;
    total += (0.3 * weight * length) / gap;
    for (const c of points) {
      if (between(a, b, c) && Math.abs(side(a, b, c)) < reach) total += 2 * weight;
    }
  });
  return total;
}

/** A small network gets the clearest of several starts. */
function search(size: number, ties: Tie[], box: Box, gap: number): Point[] {
  const aspect = Math.sqrt((box.right - box.left) / (box.bottom - box.top));
  const from = (first: number) => fit(settle(start(walk(size, ties, first), aspect), ties, aspect), ties, box, gap);
  if (size > SMALL) return from(0);
  const starts = Math.min(size, 10);
  return Array.from({ length: starts }, (_, i) => from(Math.floor((i * size) / starts)))
    .map((points) => ({ points, cost: clutter(points, ties, gap) }))
    .reduce((best, next) => (next.cost < best.cost ? next : best)).points;
}

/** The latest layout, which a change of focus or a bootstrap asks for again. */
let latest = { key: "", points: [] as Point[] };

/** Places nodes in a box, about `gap` pixels apart or more. Nothing is random: the same input gives the same picture. */
export function layout(size: number, ties: Tie[], box: Box, gap: number): readonly Point[] {
  const key = JSON.stringify([size, ties.map(({ source, target, weight }) => [source, target, weight]), box, gap]);
  if (key !== latest.key) latest = { key, points: search(size, ties, box, gap) };
  return latest.points;
}
