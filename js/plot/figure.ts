import { type PlotOptions as ObservableOptions, plot, type RenderFunction } from "@observablehq/plot";
import { FONT_SIZE } from "./text.ts";

/** Mid-tones, which have a contrast of 3:1 or more on both white and near-black. */
export const POSITIVE = "#3180c4";
export const NEGATIVE = "#d26a12";
export const MISSING = "#a85fb0";

/** Height in pixels of a line of notes. */
export const LINE = 18;

/** The attribute serves SVG editors; the style lets a dark page set --plot-background. */
export function onBackground(property: "fill" | "stroke"): RenderFunction {
  return (index, scales, values, dimensions, context, next) => {
    const group = next?.(index, scales, values, dimensions, context) ?? null;
    group?.setAttribute(property, "white");
    group?.style.setProperty(property, "var(--plot-background, white)");
    return group;
  };
}

/** Draws one self-contained SVG element. */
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
