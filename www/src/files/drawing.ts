import { coefficientPlot, networkPlot } from "gems-wasm/plot";
import type { Answer } from "../state/analysis.ts";

/** The main plot of an answer, as the page shows it and as it is saved. */
export function drawAnswer({ result, stability }: Answer, width: number, focus?: string): SVGSVGElement {
  if (result.kind === "ggm") {
    return networkPlot(result, { width, focus, stability: stability && "edges" in stability ? stability : undefined });
  }
  return coefficientPlot(result, {
    width,
    ratios: result.family !== "gaussian",
    stability: stability && "terms" in stability ? stability : undefined,
  });
}

/** A plot as a file of its own: dark on white, with a margin, whatever the page's colours. */
export function svgFile(svg: SVGSVGElement): string {
  const margin = 16;
  const width = Number(svg.getAttribute("width")) + 2 * margin;
  const height = Number(svg.getAttribute("height")) + 2 * margin;
  const paper = document.createElementNS(svg.namespaceURI, "rect");
  const set = (element: Element, attributes: object) => {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  };
  set(paper, { x: -margin, y: -margin, width, height, fill: "white" });
  set(svg, { width, height, viewBox: `${-margin} ${-margin} ${width} ${height}`, color: "#22262b" });
  svg.prepend(paper);
  for (const element of [svg, ...svg.querySelectorAll("[style]")]) element.removeAttribute("style");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}\n`;
}
