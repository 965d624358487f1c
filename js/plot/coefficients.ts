import { axisX, dot, gridX, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import type { RegressionBootstrap } from "../calls/bootstrap.types.ts";
import type { Regression } from "../calls/glm.types.ts";
import { type Rule, trueOrFalse } from "../check/rules.ts";
import { GemsError } from "../errors.ts";
import { badResult, checkRegression, isRows, labelsRule, resultRule } from "../present/check.ts";
import { coefficientName, orderName, outcomeName, ratioName } from "../present/models.ts";
import { type Labels, printable } from "../present/names.ts";
import { count, formatNumber, formatRatio, formatShare, trimmed } from "../present/numbers.ts";
import {
  type Effect,
  effects,
  formatEffect,
  isForced,
  referenceNote,
  type Scale,
  steppedName,
} from "../present/terms.ts";
import { plotOptions } from "./check.ts";
import { figure, LINE, NEGATIVE, POSITIVE } from "./figure.ts";
import { notice } from "./legend.ts";
import type { PlotOptions } from "./options.ts";
import { shorten, textWidth, wrap } from "./text.ts";
import { ratioTicks } from "./ticks.ts";

/** Options of `coefficientPlot`. */
export interface CoefficientPlotOptions extends PlotOptions {
  /** Shows odds ratios or rate ratios on a logarithmic axis. Not for the Gaussian family. Default: `false`. */
  ratios?: boolean;
  /**
   * `true` shows each number's effect per standard deviation, so that effects can be compared, and `"round"` per
   * the step that `report` gives it, such as 10 years. Default: `false`.
   */
  standardize?: boolean | "round";
  /** The regression's `bootstrap` result. Adds how often each term was selected. */
  stability?: RegressionBootstrap;
  /** The text to show for some columns. */
  labels?: Labels;
}

const scaleRule: Rule = [(value) => typeof value === "boolean" || value === "round", 'true, false or "round"'];
const RULES = { ratios: trueOrFalse, standardize: scaleRule, stability: resultRule("bootstrap"), labels: labelsRule };

/** Below this width, a term's name stands above its interval rather than beside it. */
const NARROW = 560;

function check(fit: Regression, { ratios, stability }: CoefficientPlotOptions): void {
  checkRegression("coefficientPlot", fit);
  if (ratios && ratioName(fit) === undefined) {
    throw new GemsError(
      "bad_option",
      "Option ratios needs a fit of odds or rates, and this one is Gaussian. Leave it out.",
    );
  }
  if (stability !== undefined && !isRows(stability.terms, ["term"], ["inclusion"])) {
    throw badResult("Option stability", "bootstrap on this regression", stability);
  }
}

function axisTitle(fit: Regression, ratios: boolean): string {
  return (ratios && ratioName(fit)) || coefficientName(fit);
}

const STEPS: Record<Scale, string> = {
  unit: "per unit, so small units make it look small",
  sd: "per standard deviation",
  round: "per unit, unless a step is given",
};

function scaleOf(standardize: CoefficientPlotOptions["standardize"]): Scale {
  return standardize === true ? "sd" : standardize || "unit";
}

/** Says what the figures are of and per, so that a saved plot explains itself. */
function caption(fit: Regression, { ratios = false, standardize, labels }: CoefficientPlotOptions): string[] {
  const outcome = typeof fit.options?.response === "string" ? ` for ${outcomeName(fit, labels)}` : "";
  const order = orderName(fit);
  const scale = STEPS[scaleOf(standardize)];
  const numbers = effects(fit).some(({ term }) => term.level === null) ? ` A number’s effect is ${scale}.` : "";
  return [
    `${axisTitle(fit, ratios)}${outcome}${order ? ` being higher (${order})` : ""}, with 95% interval.${numbers}`,
    referenceNote(fit, labels),
  ].filter(Boolean);
}

/** Draws each term of a regression but the intercept, with its 95% confidence interval. */
export function coefficientPlot(fit: Regression, options?: CoefficientPlotOptions): SVGSVGElement {
  const settings = plotOptions("coefficientPlot", options, RULES);
  const { width, document, ratios = false, standardize, stability, labels } = settings;
  check(fit, settings);
  const terms = effects(fit, { scale: scaleOf(standardize), labels });
  if (terms.length === 0) return notice("No predictor was selected.", settings);

  const name = (term: Effect) => (standardize === "round" ? steppedName(term) : term.name);
  const narrow = width < NARROW;
  const figures = (term: Effect) => {
    const { estimate, interval } = formatEffect(term, ratios);
    return `${estimate} (${interval ?? "no interval"})`;
  };
  const shownFigures = (term: Effect) => (narrow ? formatEffect(term, ratios).estimate : figures(term));
  const shares = new Map(stability?.terms.map((term) => [term.term, term.inclusion]));
  const share = ({ term }: Effect) =>
    isForced(fit, term.variable) ? "forced" : formatShare(shares.get(term.term) ?? 0);
  const widest = (label: (term: Effect) => string) => Math.max(...terms.map((term) => textWidth(label(term))));

  const sharesWidth = stability ? 68 : 0;
  const marginRight = widest(shownFigures) + sharesWidth + 14;
  const marginLeft = narrow ? 16 : Math.min(widest(name), 0.34 * width) + 12;
  const row = narrow ? 42 : 30;
  const top = stability ? LINE : 0;
  const bottom = top + row * terms.length + 6;
  const y = (_: unknown, i: number) => top + row * (i + 1) - 13;

  const values = terms.flatMap(({ estimate, low, high }) => [estimate, low ?? estimate, high ?? estimate]);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const pad = 0.05 * (high - low || 1);
  const domain = [low - pad, high + pad];
  const tickCount = Math.max(2, (width - marginLeft - marginRight) / 70);
  const ticks = ratios ? ratioTicks(domain, (high - low + 2 * pad) / tickCount) : tickCount;
  const tickFormat = (value: number) => trimmed(ratios ? formatRatio(value, Math.abs(value)) : formatNumber(value));

  const colour = (term: Effect) => (term.estimate < 0 ? NEGATIVE : POSITIVE);
  const title = (term: Effect) => `${printable(term.name)}\n${figures(term)} ${term.per}`.trim();
  const point = { x: "estimate", y, r: 4.5, stroke: colour, title };
  const column = { y, frameAnchor: "right", textAnchor: "end", fontVariant: "tabular-nums" } as const;
  const start = { frameAnchor: "left", textAnchor: "start", dx: -marginLeft } as const;
  const notes = caption(fit, settings).flatMap((sentence) => wrap(sentence, width));
  const marks: Markish[] = [
    gridX({ ticks, y1: top, y2: bottom }),
    // A name above its interval would be struck through by an unbroken line.
    narrow
      ? ruleX(terms, { x: 0, y1: (_, i) => y(_, i) - 8, y2: (_, i) => y(_, i) + 16, strokeOpacity: 0.6 })
      : ruleX([0], { y1: top, y2: bottom, strokeOpacity: 0.6 }),
    axisX({ ticks, tickFormat, label: null, y: bottom }),
    ruleY(terms, { x1: "low", x2: "high", y, stroke: colour, strokeWidth: 2, className: "intervals" }),
    dot(terms, { ...point, fill: colour, fillOpacity: (term) => Number(term.low !== null), className: "estimates" }),
    text(terms, {
      ...start,
      y,
      dy: narrow ? -16 : 0,
      text: (term) => shorten(name(term), narrow ? width : marginLeft - 12),
      title,
      className: "names",
    }),
    text(terms, { ...column, dx: marginRight - sharesWidth - 1, text: shownFigures, fillOpacity: 0.75 }),
    stability && [
      text(terms, { ...column, dx: marginRight - 1, text: share }),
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
