// The plots of a cross-validation.

import { dot, line, link, ruleX } from "@observablehq/plot";
import type { Validation } from "../calls/validate.types.ts";
import { GemsError } from "../errors.ts";
import { badResult, isRows, isValidation } from "../present/check.ts";
import { foldsName } from "../present/models.ts";
import { count, formatCorrelation, formatRange, formatShare } from "../present/numbers.ts";
import { type Axis, drawChart } from "./chart.ts";
import { plotOptions } from "./check.ts";
import { GREY, POSITIVE } from "./figure.ts";
import type { PlotOptions } from "./options.ts";

const DIAGONAL = { stroke: GREY, strokeWidth: 1, strokeDasharray: "4 4" };
const CURVE = { stroke: POSITIVE, strokeWidth: 2 };

function check(caller: string, validation: Validation): void {
  if (!isValidation(validation)) throw badResult(caller, "validate", validation);
  if (validation.family !== "binomial") {
    throw new GemsError(
      "bad_result",
      `${caller} needs the validation of a binomial fit, and this one is ${validation.family}. See its figures with report.`,
    );
  }
}

function shares(title: string, most = 1): Axis {
  return { title, domain: [0, most], format: formatShare };
}

function source(validation: Validation): string {
  const event = validation.event == null ? "" : ` of ${validation.response} = ${validation.event}`;
  return `Held-out predictions${event} for ${count(validation.n, "row")}, from ${foldsName(validation)}.`;
}

/** Draws the ROC curve of a logistic regression's held-out predictions, from `validate`. */
export function rocPlot(validation: Validation, options?: PlotOptions): SVGSVGElement {
  const settings = plotOptions("rocPlot", options, {});
  check("rocPlot", validation);
  const { roc = [], auc = Number.NaN } = validation;
  if (!isRows(roc, [], ["falsePositiveRate", "truePositiveRate"]) || !Number.isFinite(auc)) {
    throw badResult("rocPlot", "validate", validation);
  }
  const area = `AUC ${formatCorrelation(auc)}`;
  return drawChart(
    {
      x: shares("1 − specificity"),
      y: shares("Sensitivity"),
      aspect: 1,
      marks: (x, y) => [
        link([0], { x1: [x(0)], y1: [y(0)], x2: [x(1)], y2: [y(1)], ...DIAGONAL }),
        line(roc, { x: (p) => x(p.falsePositiveRate), y: (p) => y(p.truePositiveRate), ...CURVE, className: "curve" }),
      ],
      keys: [
        { label: `Model (${area})`, ...CURVE },
        { label: "Chance", ...DIAGONAL },
      ],
      notes: [source(validation)],
      description: `ROC curve, ${area}`,
    },
    settings,
  );
}

/** Draws the share of events against the held-out predicted risk of a logistic regression, from `validate`. */
export function calibrationPlot(validation: Validation, options?: PlotOptions): SVGSVGElement {
  const settings = plotOptions("calibrationPlot", options, {});
  check("calibrationPlot", validation);
  const { calibration } = validation;
  if (!calibration || !isRows(calibration.bins, [], ["predicted", "observed", "low", "high", "rows"])) {
    throw badResult("calibrationPlot", "validate", validation);
  }
  const { bins, slope, intercept } = calibration;
  // A rare event's risks would crowd into one corner of the whole square.
  const reach = Math.max(...bins.flatMap((bin) => [bin.predicted, bin.high]));
  const most = [0.1, 0.2, 0.5].find((limit) => reach <= limit) ?? 1;
  const title = ({ predicted, observed, low, high, rows }: (typeof bins)[number]) =>
    `${count(rows, "row")}\nPredicted ${formatShare(predicted)}\nObserved ${formatShare(observed)} (${formatRange(low, high, formatShare)})`;
  const fitted =
    slope == null || intercept == null
      ? []
      : [`Slope ${formatCorrelation(slope)} (ideal 1), intercept ${formatCorrelation(intercept)} (ideal 0).`];
  return drawChart(
    {
      x: shares("Predicted risk", most),
      y: shares("Observed share of events", most),
      aspect: 1,
      marks: (x, y) => [
        link([0], { x1: [x(0)], y1: [y(0)], x2: [x(most)], y2: [y(most)], ...DIAGONAL }),
        ruleX(bins, { x: (bin) => x(bin.predicted), y1: (bin) => y(bin.low), y2: (bin) => y(bin.high), ...CURVE }),
        dot(bins, {
          x: (bin) => x(bin.predicted),
          y: (bin) => y(bin.observed),
          r: 4,
          fill: POSITIVE,
          title,
          className: "bins",
        }),
      ],
      keys: [
        { label: "Rows of like risk, with 95% interval", ...CURVE, fill: POSITIVE },
        { label: "Ideal", ...DIAGONAL },
      ],
      notes: [...fitted, source(validation)],
      description: `Calibration of predicted risks in ${count(bins.length, "group")}`,
    },
    settings,
  );
}
