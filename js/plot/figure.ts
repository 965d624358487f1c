import { type PlotOptions as ObservableOptions, plot, type RenderFunction } from "@observablehq/plot";
import { FONT_SIZE } from "./text.ts";

/** Mid-tones, which have a contrast of 3:1 or more on both white and near-black. */
export const POSITIVE = "#3180c4";
export const NEGATIVE = "#d26a12";
export const MISSING = "#a85fb0";
export const GREEN = "#2a9470";
export const GREY = "#8a8f98";

/** Height in pixels of a line of notes. */
export const LINE = 18;

/** Scales for a figure that is laid out in pixels. */
export const IN_PIXELS = {
  margin: 0,
  x: { type: "identity", axis: null },
  y: { type: "identity", axis: null },
  color: { type: "identity" },
  opacity: { type: "identity" },
} as const;

/** Sets an attribute that Plot has no channel for, on the element of each of a mark's data. */
export function withAttribute(name: string, value: (index: number) => string): RenderFunction {
  return (index, scales, values, dimensions, context, next) => {
    const group = next?.(index, scales, values, dimensions, context) ?? null;
    [...(group?.children ?? [])].forEach((element, i) => {
      element.setAttribute(name, value(index[i]));
    });
    return group;
  };
}

/** Draws one self-contained SVG element. Nothing in it has the colour of the background, so it suits any page. */
export function figure(options: ObservableOptions, description: string): SVGSVGElement {
  const svg = plot({ ...options, figure: false }) as SVGSVGElement;
  // A strict content security policy refuses Plot's style element, but not the style object.
  svg.querySelector("style")?.remove();
  svg.style.setProperty("max-width", "100%");
  svg.style.setProperty("height", "auto");
  svg.setAttribute("font-family", "system-ui, sans-serif");
  svg.setAttribute("font-size", String(FONT_SIZE));
  // Plot names its groups with aria-label, which ARIA forbids on elements that have no role.
  for (const group of svg.querySelectorAll("[aria-label]")) {
    group.setAttribute("data-mark", group.getAttribute("aria-label") ?? "");
    group.removeAttribute("aria-label");
  }
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", description);
  return svg;
}
