// How users' names are shown.

import type { Link } from "../calls/fit.types.ts";

/** The text to show for some columns, by name. */
export type Labels = Readonly<Record<string, string>>;

export function labelOf(name: string, labels?: Labels): string {
  return labels !== undefined && Object.hasOwn(labels, name) ? labels[name] : name;
}

/**
 * Makes a name safe to show on one line. Control characters and lone surrogates would make a saved SVG
 * invalid XML, and direction overrides would reorder the text around the name.
 */
export function printable(name: string): string {
  return name.replace(/\s+/g, " ").replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, "\ufffd");
}

/** One key for an edge, whichever end comes first. */
export function pairKey({ source, target }: Link): string {
  return JSON.stringify([source, target].sort());
}

export function edgeName({ source, target }: Link, labels?: Labels): string {
  return `${labelOf(source, labels)} – ${labelOf(target, labels)}`;
}
