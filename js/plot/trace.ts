import { dot, line } from "@observablehq/plot";
import type { TraceStep } from "../calls/fit.types.ts";
import type { Network } from "../calls/ggm.types.ts";
import type { Regression } from "../calls/glm.types.ts";
import { badResult, isRows } from "../present/check.ts";
import { count } from "../present/numbers.ts";
import { plotOptions } from "./check.ts";
import { figure, POSITIVE } from "./figure.ts";
import type { PlotOptions } from "./options.ts";
import { textWidth } from "./text.ts";

/** Draws the criterion after each iteration of the search. */
export function tracePlot(result: Network | Regression, options?: PlotOptions): SVGSVGElement {
  const { width, document } = plotOptions("tracePlot", options, {});
  const whole = isRows(result?.trace, [], ["iteration", "criterion", "size"]) && result.trace.length > 0;
  if (!whole || typeof result.criterion?.name !== "string") throw badResult("tracePlot", "ggm or glm", result);

  const { trace } = result;
  const known = result.criterion.name === "ebic" ? "Extended BIC" : result.criterion.name.toUpperCase();
  const name = result.options?.shrink ? "Penalised criterion" : known;
  const last = Math.max(1, trace[trace.length - 1].iteration);
  const values = trace.map((step) => step.criterion);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  // Differences under one unit of a criterion mean nothing, so the axis does not magnify them.
  const pad = Math.max(0, 2 - (high - low)) / 2;
  const noun = result.kind === "ggm" ? "link" : "predictor";
  const title = ({ iteration, criterion, size }: TraceStep) =>
    `Iteration ${iteration}\n${name} ${criterion.toFixed(2)}\n${count(size, noun)}`;
  const position = { x: "iteration", y: "criterion" };
  return figure(
    {
      document,
      width,
      height: 240,
      marginTop: 30,
      marginBottom: 38,
      marginLeft: 30 + Math.max(...[low, high].map((value) => textWidth(Math.round(value).toLocaleString("en")))),
      x: {
        domain: [0, last],
        inset: 10,
        label: "Iteration",
        labelArrow: "none",
        ticks: Math.min(last, width / 80),
        tickFormat: "d",
      },
      y: {
        domain: [low - pad, high + pad],
        nice: 4,
        ticks: 4,
        grid: true,
        label: `${name} (lower is better)`,
        labelArrow: "none",
      },
      marks: [
        line(trace, { ...position, stroke: POSITIVE, strokeWidth: 2 }),
        dot(trace, {
          ...position,
          fill: POSITIVE,
          r: trace.length > width / 10 ? 1.5 : 3.5,
          title,
          className: "steps",
        }),
      ],
    },
    `${name} over ${count(trace[trace.length - 1].iteration, "iteration")}, from ${values[0].toFixed(1)} to ${values[values.length - 1].toFixed(1)}`,
  );
}
