import type { NetworkBootstrap } from "../calls/bootstrap.types.ts";
import { badResult, hasEdgeRanges, labelsRule } from "../present/check.ts";
import { rangeNote } from "../present/models.ts";
import { type Labels, labelOf } from "../present/names.ts";
import { count, formatCorrelation, formatShare } from "../present/numbers.ts";
import { plotOptions } from "./check.ts";
import { notice } from "./legend.ts";
import type { PlotOptions } from "./options.ts";
import { drawPanels } from "./panels.ts";

/** Options of `edgePlot`. */
export interface EdgePlotOptions extends PlotOptions {
  /** The text to show for some columns. */
  labels?: Labels;
}

/** Draws each edge's partial correlation with its range over the resamples of a network's `bootstrap`. */
export function edgePlot(stability: NetworkBootstrap, options?: EdgePlotOptions): SVGSVGElement {
  const settings = plotOptions("edgePlot", options, { labels: labelsRule });
  if (!hasEdgeRanges(stability)) throw badResult("edgePlot", "bootstrap on a network", stability);
  const edges = stability.edges
    .filter(({ estimate, inclusion }) => estimate !== 0 || inclusion >= 0.5)
    .sort((a, b) => b.estimate - a.estimate || b.inclusion - a.inclusion);
  if (edges.length === 0) return notice("No links were selected.", settings);
  const absent = edges.some(({ estimate }) => estimate === 0);
  return drawPanels(
    {
      names: edges.map(({ source, target }) => [source, target].map((name) => labelOf(name, settings.labels))),
      panels: [{ title: "Partial correlation", values: edges, format: formatCorrelation }],
      aside: { title: "Selected", texts: edges.map((edge) => formatShare(edge.inclusion)) },
      notes: [
        `Lines span ${rangeNote(stability)}`,
        ...(absent ? ["A grey point is a link that the network lacks but half the resamples or more have."] : []),
      ],
      description: `Ranges of ${count(edges.length, "link")} over the resamples`,
    },
    settings,
  );
}
