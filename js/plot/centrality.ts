import type { NetworkBootstrap } from "../calls/bootstrap.types.ts";
import type { Network } from "../calls/ggm.types.ts";
import { isListOf, type Rules } from "../check/rules.ts";
import { badResult, checkNetwork, hasNodeRanges, isRows, labelsRule, resultRule } from "../present/check.ts";
import { MEASURE_NAMES, rangeNote, strengthNote } from "../present/models.ts";
import { type Labels, labelOf } from "../present/names.ts";
import { count, formatCorrelation, formatShare, whole } from "../present/numbers.ts";
import { plotOptions } from "./check.ts";
import type { PlotOptions } from "./options.ts";
import { drawPanels } from "./panels.ts";

type Measure = "strength" | "expectedInfluence" | "degree" | "r2";

/** Options of `centralityPlot`. */
export interface CentralityPlotOptions extends PlotOptions {
  /** The nodes' fields to draw. The first orders the nodes. Default: `["strength", "expectedInfluence"]`. */
  measures?: readonly Measure[];
  /** The network's `bootstrap` result. Adds the range of strength and expected influence over the resamples. */
  stability?: NetworkBootstrap;
  /** The text to show for some columns. */
  labels?: Labels;
}

const FORMATS = { strength: formatCorrelation, expectedInfluence: formatCorrelation, degree: whole, r2: formatShare };

const RULES: Rules<Omit<CentralityPlotOptions, keyof PlotOptions>> = {
  measures: [
    (value) =>
      isListOf(value, (name) => Object.keys(FORMATS).includes(name as string)) &&
      value.length > 0 &&
      new Set(value).size === value.length,
    'an array of one or more of "strength", "expectedInfluence", "degree" and "r2"',
  ],
  stability: resultRule("bootstrap"),
  labels: labelsRule,
};

/** Draws how central each node of a network is, the most central first. */
export function centralityPlot(network: Network, options?: CentralityPlotOptions): SVGSVGElement {
  const settings = plotOptions("centralityPlot", options, RULES);
  const { measures = ["strength", "expectedInfluence"] as const, stability, labels } = settings;
  checkNetwork("centralityPlot", network);
  if (!isRows(network.nodes, [], [...measures])) throw badResult("centralityPlot", "ggm", network);
  if (stability !== undefined && !hasNodeRanges(stability, network)) {
    throw badResult("Option stability", "bootstrap on this network, with its nodes", stability);
  }
  const ranges = new Map(stability?.nodes.map((node) => [node.name, node]));
  const nodes = [...network.nodes].sort((a, b) => b[measures[0]] - a[measures[0]]);
  const panels = measures.map((measure) => ({
    title: MEASURE_NAMES[measure],
    format: FORMATS[measure],
    values: nodes.map((node) => ({
      ...(measure !== "degree" && measure !== "r2" && ranges.get(node.name)?.[measure]),
      estimate: node[measure],
    })),
  }));
  const notes = [
    ...(measures.includes("strength") ? ["Strength adds up the sizes of a variable’s partial correlations."] : []),
    ...(measures.includes("expectedInfluence") ? ["Expected influence adds up their signed values."] : []),
    ...(stability ? [`Lines span ${rangeNote(stability)}`] : []),
    ...(stability && measures.includes("strength") ? [strengthNote(stability)] : []),
  ];
  const names = nodes.map((node) => [labelOf(node.name, labels)]);
  const description = `Centrality of ${count(nodes.length, "variable")}`;
  return drawPanels({ names, panels, notes: [notes.join(" ").trim()], description }, settings);
}
