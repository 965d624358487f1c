// Lines, boxes and circles, in pixels.

export interface Point {
  x: number;
  y: number;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A stretch of a line, as shares of the way along it. */
type Span = [from: number, to: number];

export function boxAround({ x, y }: Point, width: number, height: number): Box {
  return { left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 };
}

export function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

export function contains(outer: Box, inner: Box): boolean {
  return (
    inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom
  );
}

export function along(a: Point, b: Point, share: number): Point {
  return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
}

/** The stretch of the line from a to b that lies in a box. A division by zero gives the infinities that it should. */
export function spanInBox(a: Point, b: Point, box: Box): Span | undefined {
  const [left, right] = [(box.left - a.x) / (b.x - a.x), (box.right - a.x) / (b.x - a.x)];
  const [top, bottom] = [(box.top - a.y) / (b.y - a.y), (box.bottom - a.y) / (b.y - a.y)];
  const from = Math.max(0, Math.min(left, right), Math.min(top, bottom));
  const to = Math.min(1, Math.max(left, right), Math.max(top, bottom));
  return from < to ? [from, to] : undefined;
}

export function spanInCircle(a: Point, b: Point, centre: Point, radius: number): Span | undefined {
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  const middle = ((centre.x - a.x) * (b.x - a.x) + (centre.y - a.y) * (b.y - a.y)) / length ** 2;
  const nearest = along(a, b, middle);
  const half = Math.sqrt(radius ** 2 - (centre.x - nearest.x) ** 2 - (centre.y - nearest.y) ** 2) / length;
  const [from, to] = [Math.max(0, middle - half), Math.min(1, middle + half)];
  return from < to ? [from, to] : undefined;
}

/** The SVG path of the line from a to b, less the gaps. */
export function brokenLine(a: Point, b: Point, gaps: (Span | undefined)[]): string {
  const at = (share: number) =>
    Object.values(along(a, b, share))
      .map((value) => Math.round(10 * value) / 10)
      .join(",");
  let path = "";
  let reached = 0;
  for (const [from, to] of [...gaps.filter((gap) => gap !== undefined).sort((p, q) => p[0] - q[0]), [1, 1]]) {
    if (from > reached) path += `M${at(reached)}L${at(from)}`;
    reached = Math.max(reached, to);
  }
  return path;
}
