import type { Drawing } from "../desk/figures.ts";
import { groupName } from "../wording/checks.ts";
import { outcomeName, ratioName } from "../wording/format.ts";
import type { Findings } from "./analysis.ts";
import { groupsOf, isFaded, type Look, labelsOf, sharedGroups } from "./look.ts";

/** A plot, as the page shows it and as it is saved. */
export interface Figure {
  /** The end of its file's name. */
  name: string;
  /** On its buttons. */
  title: string;
  /** In the report. */
  caption: string;
  drawing: Drawing;
  /** The width at which it is saved, if a wider one would be mostly blank. */
  width?: number;
}

export const SAVED_WIDTH = 800;
const SQUARE_WIDTH = 480;

function edgeStability({ stability }: Findings) {
  return stability && "edges" in stability ? stability : undefined;
}

/** The network or the coefficients, if anything was selected. */
export function mainFigure(findings: Findings, look: Look, focus?: string): Figure | undefined {
  const { result } = findings;
  const labels = labelsOf(findings, look);
  if (result.kind === "ggm") {
    if (result.edges.length === 0) return undefined;
    const stability = isFaded(result, look) ? edgeStability(findings) : undefined;
    const options = { focus, labels, groups: groupsOf(result, look), stability };
    return {
      name: "network",
      title: "Plot",
      caption: "The network of partial correlations.",
      drawing: { plot: "networkPlot", of: result, options },
    };
  }
  if (result.selected.length === 0) return undefined;
  const { stability } = findings;
  const options = {
    labels,
    ratios: ratioName(result) !== undefined,
    standardize: look.standardize || ("round" as const),
    stability: stability && "terms" in stability && result.options.select ? stability : undefined,
  };
  return {
    name: "regression",
    title: "Plot",
    caption: `${ratioName(result) ?? "Coefficient"}s for ${outcomeName(result, labels)}, with 95% intervals.`,
    drawing: { plot: "coefficientPlot", of: result, options },
  };
}

export function centralityFigure(findings: Findings, look: Look): Figure | undefined {
  const { result } = findings;
  if (result.kind !== "ggm" || result.edges.length === 0) return undefined;
  const options = { labels: labelsOf(findings, look), stability: edgeStability(findings) };
  return {
    name: "centrality",
    title: "Centrality",
    caption: "The strength and expected influence of each variable.",
    drawing: { plot: "centralityPlot", of: result, options },
  };
}

export function rangesFigure(findings: Findings, look: Look): Figure | undefined {
  const stability = edgeStability(findings);
  if (stability === undefined || stability.edges.length === 0) return undefined;
  return {
    name: "link-ranges",
    title: "Ranges of links",
    caption: "The range of each edge over the bootstrap resamples.",
    drawing: { plot: "edgePlot", of: stability, options: { labels: labelsOf(findings, look) } },
  };
}

export function casesFigure({ cases }: Findings): Figure | undefined {
  return (
    cases && {
      name: "fewer-rows",
      title: "Curve",
      caption: "The agreement of centralities and edges with the full result as rows are dropped.",
      drawing: { plot: "caseDropPlot", of: cases },
    }
  );
}

/** The two groups' networks, with each variable in one place and equal weights at equal widths. */
export function groupFigures(findings: Findings, look: Look): Figure[] {
  const { result, comparison } = findings;
  if (result.kind !== "ggm" || comparison === undefined || comparison.edges.length === 0) return [];
  const { networks } = comparison;
  const labels = labelsOf(findings, look);
  const maximum = Math.max(...networks.map(({ edges }) => Math.abs(edges[0]?.partialCorrelation ?? 0)));
  const options = { labels, layout: networks, maximum, groups: sharedGroups(result, networks[0], look) };
  return networks.map((network, k) => ({
    name: `group-${k + 1}`,
    title: `Group ${k + 1}`,
    caption: `The network for ${groupName(comparison, k, labels)}. Both groups have the same layout and scale of widths.`,
    drawing: { plot: "networkPlot", of: network, options },
  }));
}

export function validationFigures({ validation }: Findings): Figure[] {
  if (validation?.family !== "binomial") return [];
  return [
    {
      name: "roc",
      title: "ROC curve",
      width: SQUARE_WIDTH,
      caption: "The ROC curve of the held-out predictions.",
      drawing: { plot: "rocPlot", of: validation },
    },
    {
      name: "calibration",
      title: "Calibration",
      width: SQUARE_WIDTH,
      caption: "The calibration of the held-out predictions.",
      drawing: { plot: "calibrationPlot", of: validation },
    },
  ];
}

export function allFigures(findings: Findings, look: Look): Figure[] {
  const makers = [mainFigure, centralityFigure, rangesFigure, casesFigure, groupFigures, validationFigures];
  return makers.flatMap((make) => make(findings, look) ?? []);
}
