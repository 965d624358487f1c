import type { NetworkBootstrap } from "../../calls/bootstrap.types.ts";
import type { Network } from "../../calls/ggm.types.ts";
import { quote } from "../../check/messages.ts";
import { isListOf, isText, type Rules, trueOrFalse } from "../../check/rules.ts";
import { GemsError } from "../../errors.ts";
import { badResult, checkNetwork, isRecordOf, isRows, labelsRule, resultRule } from "../../present/check.ts";
import type { Labels } from "../../present/names.ts";
import { checkNames, pixels, plotOptions } from "../check.ts";
import type { PlotOptions } from "../options.ts";
import { arrange, type Positions } from "./arrange.ts";
import { drawNetwork } from "./draw.ts";
import { type Groups, groupsOf } from "./groups.ts";

/** Options of `networkPlot`. */
export interface NetworkPlotOptions extends PlotOptions {
  /** Height in pixels of the network, without its key. Default: to suit the number of variables. */
  height?: number;
  /** A variable to pick out, with its edges and neighbours. The layout stays as it is. */
  focus?: string;
  /** The network's `bootstrap` result. The less often an edge was selected, the fainter it is drawn. */
  stability?: NetworkBootstrap;
  /** Colours the nodes and adds a key: the columns of each named group, or `"community"`. */
  groups?: Groups;
  /** The text to show for some columns. */
  labels?: Labels;
  /** The network or networks whose edges place the nodes, or each node's `[x, y]`. Default: this network. */
  layout?: Network | readonly Network[] | Positions;
  /** The size of partial correlation that is drawn widest. Default: the network's strongest. */
  maximum?: number;
  /** Whether each edge shows its partial correlation. Default: when 15 edges or fewer are drawn. */
  weights?: boolean;
}

/** A network's picture. It fires `input` when a click changes its value, so it serves as a view in Observable. */
export interface NetworkView extends SVGSVGElement {
  /** The name of the node in focus, or null. Setting it redraws the picture. */
  value: string | null;
}

const RULES: Rules<Omit<NetworkPlotOptions, keyof PlotOptions>> = {
  height: pixels,
  focus: [isText, "the name of a node"],
  stability: resultRule("bootstrap"),
  groups: [
    (value) => value === "community" || isRecordOf(value, (names) => isListOf(names, isText)),
    '"community", or the columns of each group, such as { Mood: ["sad", "tired"] }',
  ],
  labels: labelsRule,
  layout: [
    (value) => typeof value === "object" && !(Array.isArray(value) && value.length === 0),
    "a network, an array of networks, or positions such as { age: [0, 1] }",
  ],
  maximum: [(value) => typeof value === "number" && value > 0 && value <= 1, "a partial correlation above 0, up to 1"],
  weights: trueOrFalse,
};

function isPositions(layout: unknown): layout is Positions {
  return isRecordOf(layout, (place) => isListOf(place, Number.isFinite) && place.length === 2);
}

function basisOf(network: Network, layout: NetworkPlotOptions["layout"]): { basis: Network[]; positions?: Positions } {
  if (isPositions(layout)) {
    const lost = network.nodes.find(({ name, degree }) => degree > 0 && !Object.hasOwn(layout, name));
    if (lost) throw new GemsError("bad_option", `Option layout has no position for ${quote(lost.name)}. Add one.`);
    return { basis: [network], positions: layout };
  }
  const basis = [layout ?? network].flat();
  for (const other of basis) checkNetwork("Option layout, unless it gives each node’s [x, y],", other);
  return { basis };
}

/** Makes a picture follow its `value`, and the value follow clicks. */
function asView(network: Network, first: string | undefined, draw: (focus?: string) => SVGSVGElement): NetworkView {
  let focus = first;
  const svg = draw(focus);
  const view = Object.defineProperty(svg, "value", {
    get: () => focus ?? null,
    set(name: string | null | undefined) {
      const fresh = draw(name ?? undefined);
      focus = name ?? undefined;
      svg.replaceChildren(...fresh.childNodes);
      for (const name of ["height", "viewBox"]) svg.setAttribute(name, fresh.getAttribute(name) ?? "");
    },
  }) as NetworkView;
  view.addEventListener("click", (event) => {
    const index = (event.target as Element).getAttribute("data-node");
    const clicked = index === null ? null : network.nodes[Number(index)].name;
    if (clicked === null && view.value === null) return;
    view.value = clicked === view.value ? null : clicked;
    view.dispatchEvent(new (view.ownerDocument.defaultView ?? globalThis).Event("input", { bubbles: true }));
  });
  return view;
}

/**
 * Draws a network. An edge's width shows the size of its partial correlation. Positive edges are
 * solid blue and negative ones dashed orange. The same network always gives the same picture.
 */
export function networkPlot(network: Network, options?: NetworkPlotOptions): NetworkView {
  const settings = plotOptions("networkPlot", options, RULES);
  const { layout, maximum, stability } = settings;
  checkNetwork("networkPlot", network);
  if (stability !== undefined && !isRows(stability.edges, ["source", "target"], ["inclusion"])) {
    throw badResult("Option stability", "bootstrap on this network", stability);
  }
  const groups = groupsOf(network, settings.groups);
  const picture = arrange(network, { ...settings, ...basisOf(network, layout) });
  // Networks that share a maximum must share the curve of widths too, so it cannot hang on each one's own density.
  if (maximum !== undefined && (layout === undefined || isPositions(layout))) picture.dense = false;
  return asView(network, settings.focus, (focus) => {
    checkNames("focus", focus === undefined ? [] : [focus], network);
    return drawNetwork(network, picture, { ...settings, groups, focus });
  });
}
