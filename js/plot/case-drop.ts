import { area, dot, line, ruleY, text } from "@observablehq/plot";
import type { CaseDropBootstrap } from "../calls/bootstrap.types.ts";
import { badResult, CASE_MEASURES, isCaseDrop } from "../present/check.ts";
import { MEASURE_NAMES } from "../present/models.ts";
import { formatCorrelation, formatFixed, formatRange, formatShare } from "../present/numbers.ts";
import { drawChart } from "./chart.ts";
import { plotOptions } from "./check.ts";
import { GREEN, MISSING, POSITIVE } from "./figure.ts";
import type { PlotOptions } from "./options.ts";

const LOOKS = {
  strength: { stroke: POSITIVE },
  expectedInfluence: { stroke: MISSING, strokeDasharray: "7 4" },
  edges: { stroke: GREEN, strokeDasharray: "2 3" },
};

/** Draws how well a network's centralities and edges survive the loss of rows, from `bootstrap` of type `"cases"`. */
export function caseDropPlot(cases: CaseDropBootstrap, options?: PlotOptions): SVGSVGElement {
  const settings = plotOptions("caseDropPlot", options, {});
  if (!isCaseDrop(cases)) throw badResult("caseDropPlot", 'bootstrap with type: "cases"', cases);
  const { curve, stability } = cases;
  const lowest = Math.min(0, ...curve.flatMap((point) => CASE_MEASURES.map((measure) => point[measure].low)));
  return drawChart(
    {
      x: { title: "Rows dropped", domain: [0, 0.8], format: formatShare },
      y: { title: "Correlation with the full result", domain: [lowest, 1], format: (value) => formatFixed(value, 1) },
      aspect: 0.5,
      marks: (x, y) => [
        ruleY([y(0.7)], { x1: x(0), x2: x(0.8), strokeOpacity: 0.6 }),
        text(["0.7"], { x: [x(0) + 3], y: [y(0.7) + 9], textAnchor: "start", fillOpacity: 0.75 }),
        CASE_MEASURES.map((measure) => {
          const { stroke } = LOOKS[measure];
          const points = curve.map(({ dropped, [measure]: { mean, low, high } }) => ({
            x: x(dropped),
            y: y(mean),
            low: y(low),
            high: y(high),
            title: `${MEASURE_NAMES[measure]}, ${formatShare(dropped)} dropped\n${formatCorrelation(mean)} (${formatRange(low, high, formatCorrelation)})`,
          }));
          return [
            area(points, { x1: "x", y1: "low", y2: "high", fill: stroke, fillOpacity: 0.13, pointerEvents: "none" }),
            line(points, { x: "x", y: "y", strokeWidth: 2, ...LOOKS[measure] }),
            dot(points, { x: "x", y: "y", r: 3, fill: stroke, title: "title", className: measure }),
          ];
        }),
      ],
      keys: CASE_MEASURES.map((measure) => ({
        label: `${MEASURE_NAMES[measure]} (CS ${formatFixed(stability[measure], 2)})`,
        strokeWidth: 2,
        ...LOOKS[measure],
      })),
      notes: [
        "Lines are means, and bands hold the middle 95% of the subsamples. CS is the largest share dropped at which 95% of the correlations are 0.7 or more.",
      ],
      description: "Stability of a network as rows are dropped",
    },
    settings,
  );
}
