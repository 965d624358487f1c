// Lays out and draws plots away from the page, which only copies the finished elements.

import type * as plots from "gems-wasm/plot";
import type { Recipe } from "../state/recipe.ts";
import type { Control } from "./protocol.ts";
import { rowsOf } from "./tables.ts";

type Plots = typeof plots;

/** A call of one of the package's plots, less the width. */
export type Drawing = {
  [Name in keyof Plots]: { plot: Name; of: Parameters<Plots[Name]>[0]; options?: Parameters<Plots[Name]>[1] };
}[keyof Plots];

/** An SVG element as plain data. */
export interface Shape {
  tag: string;
  attributes: [name: string, value: string][];
  children: (Shape | string)[];
}

function toShape(element: Element): Shape {
  return {
    tag: element.localName,
    attributes: Array.from(element.attributes, ({ name, value }) => [name, String(value)]),
    children: Array.from(element.childNodes, (node) =>
      node.nodeType === node.ELEMENT_NODE ? toShape(node as Element) : (node.textContent ?? ""),
    ),
  };
}

export async function draw(_: Control, { plot, of, options }: Drawing, width: number): Promise<Shape> {
  const [library, { parseHTML }] = await Promise.all([import("gems-wasm/plot"), import("linkedom")]);
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  const call = library[plot] as (of: unknown, options: object) => SVGSVGElement;
  return toShape(call(of, { ...options, width, document }));
}

export async function drawHoles(control: Control, recipe: Recipe, width: number): Promise<Shape> {
  return draw(control, { plot: "missingnessPlot", of: await rowsOf(recipe) }, width);
}
