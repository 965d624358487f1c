import { axisX, dot, gridX, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import { GemsError } from "../errors.ts";
import type { Coefficient, Regression, RegressionBootstrap, Term } from "../types.ts";
import { badResult, checkOptions, isRows } from "./check.ts";
import { figure, LINE, NEGATIVE, onBackground, type PlotOptions, POSITIVE } from "./figure.ts";
import { legend } from "./legend.ts";
import { count, formatNumber, formatShare, printable, shorten, textWidth, wrap } from "./text.ts";

/** Options of `coefficientPlot`. */
export interface CoefficientPlotOptions extends PlotOptions {
  /** Shows odds ratios (binomial) or rate ratios (Poisson) on a logarithmic axis. Default: `false`. */
  ratios?: boolean;
  /** The regression's `bootstrap` result. Adds how often each term was selected. */
  stability?: RegressionBootstrap;
}

/** Below this width, a term's name stands above its interval rather than beside it. */
const NARROW = 560;

function check(fit: Regression, { ratios, stability }: CoefficientPlotOptions): void {
  if (!isRows(fit?.coefficients, ["term"], ["estimate"])) throw badResult("coefficientPlot", "glm", fit);
  if (ratios !== undefined && typeof ratios !== "boolean") {
    throw new GemsError("bad_option", `Option ratios is ${JSON.stringify(ratios)}. Use true or false.`);
  }
  if (ratios && fit.family === "gaussian") {
    throw new GemsError(
      "bad_option",
      "Option ratios needs a binomial or Poisson fit, and this one is Gaussian. Leave it out.",
    );
  }
  if (stability !== undefined && !isRows(stability?.terms, ["term"], ["inclusion"])) {
    throw badResult("Option stability", "bootstrap on this regression", stability);
  }
}

function termName({ term, variable, level }: Term): string {
  return level === null ? term : `${variable}: ${level}`;
}

function hasInterval(term: Coefficient): term is Coefficient & { confLow: number; confHigh: number } {
  return Number.isFinite(term.confLow) && Number.isFinite(term.confHigh);
}

/** A ratio near 1, as for one more dollar of income, gets the decimals that tell it from 1. */
function formatRatio(logarithm: number): string {
  const size = Math.abs(logarithm);
  if (size > 0 && size < 0.1) return Math.exp(logarithm).toFixed(Math.min(12, 1 - Math.floor(Math.log10(size))));
  return size > 700 ? `e^${formatNumber(logarithm)}` : formatNumber(Math.exp(logarithm));
}

/** The logarithms of round ratios inside a domain, at least `step` apart, outwards from a ratio of 1. */
function ratioTicks([low, high]: number[], step: number): number[] {
  const reach = Math.max(-low, high);
  const unit = 10 ** Math.floor(Math.log10(step));
  const near = [1, 2, 5, 10].map((factor) => factor * unit).find((gap) => gap >= step) ?? step;
  const outwards = (sign: number) =>
    reach < 0.5
      ? Array.from({ length: 12 }, (_, i) => Math.log(1 + sign * (i + 1) * near))
      : Array.from({ length: 900 }, (_, i) => sign * Math.log([2, 5, 10][i % 3] * 10 ** Math.floor(i / 3))).filter(
          (_, i) => step < Math.log(5) || i % 3 === 2,
        );
  const ticks = [0];
  for (const sign of [-1, 1]) {
    let last = 0;
    for (const tick of outwards(sign)) {
      if (!(tick >= low && tick <= high && Math.abs(tick - last) >= 0.7 * step)) continue;
      ticks.push(tick);
      last = tick;
    }
  }
  return ticks;
}

function axisTitle({ family }: Regression, ratios: boolean): string {
  if (family === "gaussian") return "Coefficient";
  const noun = family === "binomial" ? "odds" : "rate";
  return ratios ? `${noun[0].toUpperCase()}${noun.slice(1)} ratio` : `Coefficient (log ${noun})`;
}

function emptyPlot(width: number, document: Document): SVGSVGElement {
  const message = "No predictor was selected.";
  const { marks, bottom } = legend([], [message], 0, width);
  const pixels = { type: "identity", axis: null } as const;
  return figure({ document, width, height: bottom, margin: 0, x: pixels, y: pixels, marks }, message);
}

/** Draws each term of a regression but the intercept, with its 95% confidence interval. */
export function coefficientPlot(fit: Regression, options: CoefficientPlotOptions = {}): SVGSVGElement {
  const { width, document } = checkOptions("coefficientPlot", options, ["ratios", "stability"]);
  check(fit, options);
  const { ratios = false, stability } = options;
  const terms = fit.coefficients.slice(1);
  if (terms.length === 0) return emptyPlot(width, document);

  const format = ratios ? formatRatio : formatNumber;
  const narrow = width < NARROW;
  const figures = (term: Coefficient) =>
    `${format(term.estimate)} (${hasInterval(term) ? `${format(term.confLow)} to ${format(term.confHigh)}` : "no interval"})`;
  const shownFigures = (term: Coefficient) => (narrow ? format(term.estimate) : figures(term));
  const shares = new Map(stability?.terms.map((term) => [term.term, term.inclusion]));
  const widest = (label: (term: Coefficient) => string) => Math.max(...terms.map((term) => textWidth(label(term))));

  const sharesWidth = stability ? 68 : 0;
  const marginRight = widest(shownFigures) + sharesWidth + 14;
  const marginLeft = narrow ? 16 : Math.min(widest(termName), 0.34 * width) + 12;
  const row = narrow ? 42 : 30;
  const top = stability ? LINE : 0;
  const bottom = top + row * terms.length + 6;
  const y = (_: unknown, i: number) => top + row * (i + 1) - 13;

  const values = terms.flatMap((term) => (hasInterval(term) ? [term.confLow, term.confHigh] : [term.estimate]));
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const pad = 0.05 * (high - low || 1);
  const domain = [low - pad, high + pad];
  const tickCount = Math.max(2, (width - marginLeft - marginRight) / 70);
  const ticks = ratios ? ratioTicks(domain, (high - low + 2 * pad) / tickCount) : tickCount;
  const tickFormat = (value: number) =>
    format(value)
      .replace(/(\.\d*?)0+(?=$|e)/, "$1")
      .replace(/\.(?=$|e)/, "");

  const colour = (term: Coefficient) => (term.estimate < 0 ? NEGATIVE : POSITIVE);
  const title = (term: Coefficient) => `${printable(termName(term))}\n${figures(term)}`;
  const point = { x: "estimate", y, r: 4.5, stroke: colour, title };
  const column = { y, frameAnchor: "right", textAnchor: "end", fontVariant: "tabular-nums" } as const;
  const start = { frameAnchor: "left", textAnchor: "start", dx: -marginLeft } as const;
  const notes = wrap(
    `${axisTitle(fit, ratios)}, with 95% interval. Each is for one unit of a number, or against the first level of a category.`,
    width,
  );
  const marks: Markish[] = [
    gridX({ ticks, y1: top, y2: bottom }),
    ruleX([0], { y1: top, y2: bottom, strokeOpacity: 0.6 }),
    axisX({ ticks, tickFormat, label: null, y: bottom }),
    ruleY(terms, { x1: "confLow", x2: "confHigh", y, stroke: colour, strokeWidth: 2, className: "intervals" }),
    dot(terms, { ...point, fill: colour, fillOpacity: (term) => Number(hasInterval(term)), className: "estimates" }),
    text(terms, {
      ...start,
      y,
      dy: narrow ? -16 : 0,
      text: (term) => shorten(termName(term), narrow ? width : marginLeft - 12),
      title,
      fill: "currentColor",
      stroke: "white",
      strokeWidth: 4,
      render: onBackground("stroke"),
      className: "names",
    }),
    text(terms, { ...column, dx: marginRight - sharesWidth - 1, text: shownFigures, fillOpacity: 0.75 }),
    stability && [
      text(terms, { ...column, dx: marginRight - 1, text: (term) => formatShare(shares.get(term.term) ?? 0) }),
      text(["Selected in"], { ...column, y: [LINE / 2], dx: marginRight - 1, fillOpacity: 0.75 }),
    ],
    text(notes, { ...start, y: (_, i) => bottom + 40 + i * LINE, fillOpacity: 0.75 }),
  ];
  return figure(
    {
      document,
      width,
      height: bottom + 32 + notes.length * LINE,
      margin: 0,
      marginLeft,
      marginRight,
      x: { domain, axis: null },
      y: { type: "identity", axis: null },
      color: { type: "identity" },
      opacity: { type: "identity" },
      marks,
    },
    `${axisTitle(fit, ratios)} of ${count(terms.length, "term")}, with 95% intervals`,
  );
}
