import { parseHTML } from "linkedom";

export const { document } = parseHTML("<html></html>");
export const all = (svg, selector) => [...svg.querySelectorAll(selector)];
export const number = (element, name) => Number(element.getAttribute(name));
export const ownText = (element) => element.firstChild.textContent;
export const firstLine = (element) => element.querySelector("title").textContent.split("\n")[0];

export function positions(svg) {
  return new Map(all(svg, ".nodes circle").map((node) => [firstLine(node), [number(node, "cx"), number(node, "cy")]]));
}

export function byTitle(svg, selector, attribute) {
  return Object.fromEntries(all(svg, selector).map((element) => [firstLine(element), number(element, attribute)]));
}

/** Where each text of a mark stands, by its words. */
export function places(svg, selector) {
  return new Map(
    all(svg, `${selector} text`).map((text) => [
      ownText(text),
      /\((.*),(.*)\)/.exec(text.getAttribute("transform")).slice(1).map(Number),
    ]),
  );
}
