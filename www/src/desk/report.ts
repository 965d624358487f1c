// The package's report, with what only the page knows: how the table was prepared, and the figures.

import { type ReportOptions, report } from "gems-wasm";
import { asHtml, asMarkdown, type Block } from "../../../js/report/blocks.ts";
import type { Result } from "./models.ts";
import type { Control } from "./protocol.ts";

export interface Picture {
  caption: string;
  /** As it is shown. The file has more pixels. */
  width: number;
  png: Blob;
}

/** Only a worker has it. */
declare class FileReaderSync {
  readAsDataURL(blob: Blob): string;
}

const STYLE = `
body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem; background: white; color: #22262b; font: 1rem / 1.5 Charter, Cambria, Georgia, serif }
h1, h2 { font-weight: 400; line-height: 1.2 }
table { display: block; width: fit-content; max-width: 100%; margin-top: 2rem; overflow-x: auto; border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums }
caption { min-width: min(26rem, 80vw); padding-bottom: 0.4rem; text-align: left }
thead { border-block: 1px solid }
tbody { border-bottom: 1px solid }
th, td { padding: 0.15rem 0.6rem }
td[align="right"] { white-space: nowrap }
table + p { margin-top: 0.4rem; font-size: 0.8125rem }
figure { margin: 2rem 0; break-inside: avoid }
img { max-width: 100% }
`;

/** Text as it may stand in an element or an attribute. */
function inHtml(text: string): string {
  return asHtml([{ paragraph: text }]).slice("<p>".length, -"</p>\n".length);
}

function preparationBlocks(steps: string[]): Block[] {
  return steps.length > 0 ? [{ heading: "Preparation of the table" }, { list: steps }] : [];
}

export function reportMarkdown(_: Control, result: Result, options: ReportOptions, steps: string[]): Blob {
  const before = steps.length > 0 ? `${asMarkdown(preparationBlocks(steps))}\n` : "";
  return new Blob([before, report(result, options)], { type: "text/markdown" });
}

/** One file that needs no other. Its figures are PNG, which survives being copied into a word processor. */
export function reportPage(
  _: Control,
  result: Result,
  options: ReportOptions,
  steps: string[],
  { title, pictures }: { title: string; pictures: Picture[] },
): Blob {
  const figures = pictures.map(({ caption, width, png }, i) => {
    const image = `<img alt="${inHtml(caption)}" width="${width}" src="${new FileReaderSync().readAsDataURL(png)}">`;
    return `<figure>${image}<figcaption><b>Figure ${i + 1}.</b> ${inHtml(caption)}</figcaption></figure>\n`;
  });
  const parts = [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width">\n',
    `<title>${inHtml(title)}</title>\n<style>${STYLE}</style>\n<h1>${inHtml(title)}</h1>\n`,
    asHtml(preparationBlocks(steps)),
    report(result, { ...options, format: "html" }),
    ...(figures.length > 0 ? [asHtml([{ heading: "Figures" }]), ...figures] : []),
  ];
  return new Blob(parts, { type: "text/html" });
}
