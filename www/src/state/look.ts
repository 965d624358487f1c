import type { Network } from "gems-wasm";
import type { Findings } from "./analysis.ts";

/** How the visitor wants the figures drawn. It lasts from one answer to the next. */
export interface Look {
  /** Undefined leaves it to the page. */
  colour?: "none" | "scale" | "community";
  /** The scales that the visitor has put items in. "" is none. */
  scales: ReadonlyMap<string, string>;
  /** Whether variables go by their descriptions. */
  described: boolean;
  standardize: boolean;
  /** Whether links that resamples seldom select are faint. Undefined leaves it to the page. */
  faded?: boolean;
}

export const plainLook: Look = { scales: new Map(), described: false, standardize: false };

/** Items are mostly named for their scale, as A3, anx_2r and mood.sad are. */
function stemOf(name: string): string {
  return (/^(.*?\p{L})[\s._-]*\d+[._]?\p{L}?$/u.exec(name) ?? /^(\p{L}[\p{L}\d]*)[._:-]./u.exec(name))?.[1] ?? "";
}

/** The scale of each node, or "". A stem counts as one if it is shared, but not by all. */
export function scaleNames({ nodes }: Network, { scales }: Look): Map<string, string> {
  const sizes = new Map<string, number>();
  for (const { name } of nodes) sizes.set(stemOf(name), (sizes.get(stemOf(name)) ?? 0) + 1);
  const guess = (stem: string) => (sizes.get(stem) === 1 || sizes.get(stem) === nodes.length ? "" : stem);
  return new Map(nodes.map(({ name }) => [name, scales.get(name) ?? guess(stemOf(name))]));
}

function scaleGroups(network: Network, look: Look): Record<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const [name, scale] of scaleNames(network, look)) {
    if (scale !== "") groups.set(scale, [...(groups.get(scale) ?? []), name]);
  }
  return Object.fromEntries(groups);
}

/** Under shrinkage nearly every link comes back, and the thicker lines that fading needs would hide the strong ones. */
export function isFaded({ options }: Network, { faded }: Look): boolean {
  return faded ?? !options.shrink;
}

export function hasCommunities({ nodes }: Network): boolean {
  return nodes.every((node) => "community" in node);
}

/** More colours than this cannot be told apart. */
const MOST_SCALES = 10;

function communityGroups({ nodes }: Network): Record<string, string[]> {
  const members = (number: number) => nodes.filter(({ community }) => community === number).map(({ name }) => name);
  return Object.fromEntries(Array.from({ length: MOST_SCALES }, (_, k) => [`Community ${k + 1}`, members(k + 1)]));
}

export function colouring(network: Network, look: Look): NonNullable<Look["colour"]> {
  if (look.colour !== undefined) return look.colour;
  const groups = Object.values(scaleGroups(network, look));
  const clear =
    groups.length >= 2 && groups.length <= MOST_SCALES && groups.flat().length >= 0.75 * network.nodes.length;
  return clear ? "scale" : "none";
}

export function groupsOf(network: Network, look: Look) {
  return { none: undefined, community: "community" as const, scale: scaleGroups(network, look) }[
    colouring(network, look)
  ];
}

/** The whole network's colours for one group's, whose own communities would differ from the other group's. */
export function sharedGroups(network: Network, { nodes }: Network, look: Look): Record<string, string[]> | undefined {
  const groups = groupsOf(network, look);
  if (groups === undefined) return undefined;
  const held = new Set(nodes.map(({ name }) => name));
  const lists = Object.entries(groups === "community" ? communityGroups(network) : groups);
  return Object.fromEntries(lists.map(([label, names]) => [label, names.filter((name) => held.has(name))]));
}

/** The descriptions of the result's own variables. */
export function descriptionsOf({ result, descriptions = {} }: Findings): [string, string][] {
  const names = new Set(result.kind === "ggm" ? result.nodes.map(({ name }) => name) : result.selected);
  if (result.kind === "glm") names.add(result.options.response);
  return Object.entries(descriptions).filter(([name]) => names.has(name));
}

export function labelsOf(findings: Findings, look: Look): Record<string, string> | undefined {
  if (!look.described) return undefined;
  // A network cuts long labels short, so its nodes keep the names by which the tables know them.
  const named = findings.result.kind === "ggm";
  return Object.fromEntries(descriptionsOf(findings).map(([name, text]) => [name, named ? `${name}: ${text}` : text]));
}
