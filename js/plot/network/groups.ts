import type { Network } from "../../calls/ggm.types.ts";
import { quote } from "../../check/messages.ts";
import { GemsError } from "../../errors.ts";
import { checkNames } from "../check.ts";

/** The nodes of each group, or `"community"` for the network's own communities. */
export type Groups = "community" | Readonly<Record<string, readonly string[]>>;

export interface Group {
  label: string;
  colour: string;
}

/** Mid-tones for both white and near-black. The first are furthest from each other and from the edges' colours. */
const COLOURS = [
  "#1f9e74",
  "#d6457f",
  "#c9a100",
  "#8b6be0",
  "#1ba8c9",
  "#e0503a",
  "#7fae1f",
  "#a9744a",
  "#d77fd9",
  "#5470e8",
];

/** Past the list, hues a golden angle apart. */
function colour(index: number): string {
  return COLOURS[index] ?? `hsl(${Math.round(137.5 * index) % 360}, 45%, ${index % 2 ? 45 : 62}%)`;
}

/** Numbers run from the largest community down. More colours than the list's could not be told apart. */
function communities({ nodes }: Network): Map<string, Group> {
  const groups = COLOURS.map((colour, i) => ({ label: `Community ${i + 1}`, colour }));
  const rest = { label: "Smaller communities", colour: "#8a8f98" };
  const numbered = nodes.map((node) => [node.name, node.community ?? 0] as const);
  if (!numbered.every(([, number]) => Number.isInteger(number) && number >= 1)) {
    throw new GemsError(
      "bad_option",
      'Option groups is "community", but this saved network has no communities. Fit it again, or name the groups.',
    );
  }
  return new Map(numbered.sort((a, b) => a[1] - b[1]).map(([name, number]) => [name, groups[number - 1] ?? rest]));
}

/** The group of each node that has one, in the order of the key. */
export function groupsOf(network: Network, groups: Groups | undefined): Map<string, Group> {
  if (groups === "community") return communities(network);
  const found = new Map<string, Group>();
  checkNames("groups", Object.values(groups ?? {}).flat(), network);
  Object.entries(groups ?? {}).forEach(([label, names], i) => {
    const group = { label, colour: colour(i) };
    for (const name of names) {
      const other = found.get(name) ?? group;
      if (other !== group) {
        throw new GemsError(
          "bad_option",
          `Option groups has ${quote(name)} in both ${quote(other.label)} and ${quote(label)}. Choose one.`,
        );
      }
      found.set(name, group);
    }
  });
  return found;
}
