import { report } from "gems-wasm";
import { parseHTML } from "linkedom";
import { marked } from "marked";

/** A report as a reader sees it: rendered, and parsed as a page. */
export function rendered(result, options = {}) {
  const text = report(result, options);
  const html = options.format === "html" ? text : marked.parse(text);
  return parseHTML(`<!doctype html><html><body>${html}</body></html>`).document.body;
}

export function methods(result, options) {
  return rendered(result, options).querySelector("p").textContent;
}

/** The rows of the table whose caption matches, each as an object by heading. */
export function tableOf(page, caption) {
  const table = [...page.querySelectorAll("table")].find((each) =>
    caption.test((each.querySelector("caption") ?? each.previousElementSibling).textContent),
  );
  const [head, ...rows] = [...table.querySelectorAll("tr")].map((row) =>
    [...row.children].map((cell) => cell.textContent),
  );
  return rows.map((row) => Object.fromEntries(head.map((title, j) => [title, row[j]])));
}

/** The numbers in a cell. */
export function figures(cell) {
  return cell.match(/−?[\d,.]+/g).map((text) => Number(text.replace("−", "-").replaceAll(",", "")));
}
