export { type CoefficientPlotOptions, coefficientPlot } from "./coefficients.ts";
export type { PlotOptions } from "./figure.ts";
export { missingnessPlot } from "./missingness.ts";
export { type NetworkPlotOptions, networkPlot } from "./network.ts";
export { tracePlot } from "./trace.ts";
