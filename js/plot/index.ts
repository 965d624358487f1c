export { type CoefficientPlotOptions, coefficientPlot } from "./coefficients.ts";
export { missingnessPlot } from "./missingness.ts";
export { type NetworkPlotOptions, networkPlot } from "./network.ts";
export type { PlotOptions } from "./options.ts";
export { tracePlot } from "./trace.ts";
