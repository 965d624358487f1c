export { caseDropPlot } from "./case-drop.ts";
export { type CentralityPlotOptions, centralityPlot } from "./centrality.ts";
export { type CoefficientPlotOptions, coefficientPlot } from "./coefficients.ts";
export { type EdgePlotOptions, edgePlot } from "./edges.ts";
export { missingnessPlot } from "./missingness.ts";
export { type NetworkPlotOptions, type NetworkView, networkPlot } from "./network/index.ts";
export type { PlotOptions } from "./options.ts";
export { tracePlot } from "./trace.ts";
export { calibrationPlot, rocPlot } from "./validation.ts";
