import { axisX, dot, gridX, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import type { RegressionBootstrap } from "../calls/bootstrap.types.ts";
import type { Coefficient, Regression, Term } from "../calls/glm.types.ts";
import { trueOrFalse } from "../check/rules.ts";
import { GemsError } from "../errors.ts";
import { badResult, bootstrapResult, isRows, plotOptions } from "./check.ts";
import { figure, LINE, NEGATIVE, onBackground, POSITIVE } from "./figure.ts";
import { legend } from "./legend.ts";
import type { PlotOptions } from "./options.ts";
import { formatRatio, ratioTicks } from "./ratios.ts";
import { count, formatNumber, formatShare, printable, shorten, textWidth, wrap } from "./text.ts";

/** Options of `coefficientPlot`. */
export interface CoefficientPlotOptions extends PlotOptions {
  /** Shows odds ratios (binomial) or rate ratios (Poisson) on a logarithmic axis. Default: `false`. */
  ratios?: boolean;
  /** The regression's `bootstrap` result. Adds how often each term was selected. */
  stability?: RegressionBootstrap;
}

const RULES = { ratios: trueOrFalse, stability: bootstrapResult };

/** Below this width, a term's name stands above its interval rather than beside it. */
const NARROW = 560;

function check(fit: Regression, { ratios, stability }: CoefficientPlotOptions): void {
  if (!isRows(fit?.coefficients, ["term"], ["estimate"])) throw badResult("coefficientPlot", "glm", fit);
  if (ratios && fit.family === "gaussian") {
    throw new GemsError(
      "bad_option",
      "Option ratios needs a binomial or Poisson fit, and this one is Gaussian. Leave it out.",
    );
  }
  if (stability !== undefined && !isRows(stability.terms, ["term"], ["inclusion"])) {
    throw badResult("Option stability", "bootstrap on this regression", stability);
  }
}

function termName({ term, variable, level }: Term): string {
  return level === null ? term : `${variable}: ${level}`;
}

function hasInterval(term: Coefficient): term is Coefficient & { confLow: number; confHigh: number } {
  return Number.isFinite(term.confLow) && Number.isFinite(term.confHigh);
}

function extent(term: Coefficient): number[] {
  return hasInterval(term) ? [term.confLow, term.confHigh] : [term.estimate];
}

/** A term's estimate and interval as text. */
function describe(term: Coefficient, ratios: boolean): { estimate: string; interval: string } {
  const reach = Math.max(...extent(term).map(Math.abs));
  const format = (value: number) => (ratios ? formatRatio(value, reach) : formatNumber(value));
  return {
    estimate: format(term.estimate),
    interval: hasInterval(term) ? extent(term).map(format).join(" to ") : "no interval",
  };
}

/** Says what the figures are of and per, so that a saved plot explains itself. */
function caption(fit: Regression, ratios: boolean, width: number): string[] {
  const name = (text: string) => shorten(text, Math.min(220, width - 30));
  const event = typeof fit.event === "string" ? ` = ${name(fit.event)}` : "";
  const outcome = typeof fit.options?.response === "string" ? ` for ${name(fit.options.response)}${event}` : "";
  const factors = new Set(fit.coefficients.filter((term) => term.level !== null).map((term) => term.variable));
  const baselines = (fit.forest?.nodes ?? []).flatMap((node) =>
    factors.has(node.name) && node.levels ? [`${name(node.name)}: ${name(node.levels[0])}`] : [],
  );
  return [
    `${axisTitle(fit, ratios)}${outcome}, with 95% interval. A number’s effect is per unit, so small units make it look small.`,
    ...(baselines.length > 0 ? [`Categories are compared with ${baselines.join("; ")}.`] : []),
  ].flatMap((sentence) => wrap(sentence, width));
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
export function coefficientPlot(fit: Regression, options?: CoefficientPlotOptions): SVGSVGElement {
  const { width, document, ratios = false, stability } = plotOptions("coefficientPlot", options, RULES);
  check(fit, { ratios, stability });
  const terms = fit.coefficients.slice(1);
  if (terms.length === 0) return emptyPlot(width, document);

  const narrow = width < NARROW;
  const figures = (term: Coefficient) => {
    const { estimate, interval } = describe(term, ratios);
    return `${estimate} (${interval})`;
  };
  const shownFigures = (term: Coefficient) => (narrow ? describe(term, ratios).estimate : figures(term));
  const shares = new Map(stability?.terms.map((term) => [term.term, term.inclusion]));
  const widest = (label: (term: Coefficient) => string) => Math.max(...terms.map((term) => textWidth(label(term))));

  const sharesWidth = stability ? 68 : 0;
  const marginRight = widest(shownFigures) + sharesWidth + 14;
  const marginLeft = narrow ? 16 : Math.min(widest(termName), 0.34 * width) + 12;
  const row = narrow ? 42 : 30;
  const top = stability ? LINE : 0;
  const bottom = top + row * terms.length + 6;
  const y = (_: unknown, i: number) => top + row * (i + 1) - 13;

  const values = terms.flatMap(extent);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const pad = 0.05 * (high - low || 1);
  const domain = [low - pad, high + pad];
  const tickCount = Math.max(2, (width - marginLeft - marginRight) / 70);
  const ticks = ratios ? ratioTicks(domain, (high - low + 2 * pad) / tickCount) : tickCount;
  const tickFormat = (value: number) =>
    (ratios ? formatRatio(value, Math.abs(value)) : formatNumber(value))
      .replace(/(\.\d*?)0+(?=$|e)/, "$1")
      .replace(/\.(?=$|e)/, "");

  const colour = (term: Coefficient) => (term.estimate < 0 ? NEGATIVE : POSITIVE);
  const title = (term: Coefficient) => `${printable(termName(term))}\n${figures(term)}`;
  const point = { x: "estimate", y, r: 4.5, stroke: colour, title };
  const column = { y, frameAnchor: "right", textAnchor: "end", fontVariant: "tabular-nums" } as const;
  const start = { frameAnchor: "left", textAnchor: "start", dx: -marginLeft } as const;
  const notes = caption(fit, ratios, width);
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
