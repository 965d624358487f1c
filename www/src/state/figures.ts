import type { Drawing } from "../desk/figures.ts";
import { ratioName } from "../wording/format.ts";
import type { Findings } from "./analysis.ts";
import { groupsOf, type Look, labelsOf } from "./look.ts";

/** A plot, as the page shows it and as it is saved. */
export interface Figure {
  /** The end of its file's name. */
  name: string;
  title: string;
  drawing: Drawing;
}

export const SAVED_WIDTH = 800;

function edgeStability({ stability }: Findings) {
  return stability && "edges" in stability ? stability : undefined;
}

/** The network or the coefficients, if anything was selected. */
export function mainFigure(findings: Findings, look: Look, focus?: string): Figure | undefined {
  const { result, stability } = findings;
  const labels = labelsOf(findings, look);
  if (result.kind === "ggm") {
    if (result.edges.length === 0) return undefined;
    const options = { focus, labels, groups: groupsOf(result, look), stability: edgeStability(findings) };
    return { name: "network", title: "Plot", drawing: { plot: "networkPlot", of: result, options } };
  }
  if (result.selected.length === 0) return undefined;
  const options = {
    labels,
    ratios: ratioName(result) !== undefined,
    standardize: look.standardize,
    stability: stability && "terms" in stability && result.options.select ? stability : undefined,
  };
  return { name: "regression", title: "Plot", drawing: { plot: "coefficientPlot", of: result, options } };
}

export function centralityFigure(findings: Findings, look: Look): Figure | undefined {
  const { result } = findings;
  if (result.kind !== "ggm" || result.edges.length === 0) return undefined;
  const options = { labels: labelsOf(findings, look), stability: edgeStability(findings) };
  return { name: "centrality", title: "Centrality", drawing: { plot: "centralityPlot", of: result, options } };
}

export function rangesFigure(findings: Findings, look: Look): Figure | undefined {
  const stability = edgeStability(findings);
  if (stability === undefined || stability.edges.length === 0) return undefined;
  const options = { labels: labelsOf(findings, look) };
  return { name: "link-ranges", title: "Ranges of links", drawing: { plot: "edgePlot", of: stability, options } };
}
