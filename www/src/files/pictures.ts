import type { Shape } from "../desk/figures.ts";

const SVG = "http://www.w3.org/2000/svg";

function build({ tag, attributes, children }: Shape): SVGElement {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of attributes) {
    // The page's policy refuses style attributes, but not the style object.
    if (name === "style") element.style.cssText = value;
    else if (!name.startsWith("xmlns")) element.setAttribute(name, value);
  }
  for (const child of children) element.append(typeof child === "string" ? child : build(child));
  return element;
}

export function toElement(shape: Shape): SVGSVGElement {
  return build(shape) as SVGSVGElement;
}

/** A plot that stands by itself: dark on white, with a margin, whatever the page's colours. */
function svgText(shape: Shape): string {
  const svg = toElement(shape);
  const margin = 16;
  const width = Number(svg.getAttribute("width")) + 2 * margin;
  const height = Number(svg.getAttribute("height")) + 2 * margin;
  const paper = document.createElementNS(SVG, "rect");
  const set = (element: Element, attributes: object) => {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  };
  set(paper, { x: -margin, y: -margin, width, height, fill: "white" });
  set(svg, { width, height, viewBox: `${-margin} ${-margin} ${width} ${height}`, color: "#22262b" });
  svg.prepend(paper);
  for (const element of [svg, ...svg.querySelectorAll("[style]")]) element.removeAttribute("style");
  return new XMLSerializer().serializeToString(svg);
}

export function svgFile(shape: Shape): Blob {
  return new Blob([`<?xml version="1.0" encoding="UTF-8"?>\n${svgText(shape)}\n`], { type: "image/svg+xml" });
}

/** A plot 800 pixels wide then fills a journal's page at over 300 dots an inch. */
const PNG_SCALE = 3;
/** The largest canvas that Safari on a phone will make. */
const MOST_PIXELS = 16_000_000;

export async function pngFile(shape: Shape): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svgFile(shape));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(PNG_SCALE, Math.sqrt(MOST_PIXELS / (image.width * image.height)));
  const canvas = document.createElement("canvas");
  canvas.width = Math.floor(scale * image.width);
  canvas.height = Math.floor(scale * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/png"));
  if (png === null) throw new Error("This browser could not make so large a picture. Download the SVG instead.");
  return png;
}
