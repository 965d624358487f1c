import { nearest } from "../nearest.ts";
import type { Warning } from "../types.ts";

export function warning(code: string, columns: string[], message: string): Warning {
  return { code, message, columns };
}

/** Shows a user's text in a message: quoted, escaped and of bounded length. */
export function quote(value: unknown): string {
  const text = typeof value === "object" && value !== null ? Object.prototype.toString.call(value) : String(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** Joins the first few items, and counts the rest. */
export function some(items: readonly string[], shown = 5, total = items.length): string {
  const head = items.slice(0, shown).join(", ");
  return total > shown ? `${head} and ${total - shown} more` : head;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Offers the nearest of the known names, or else lists a few. */
export function suggest(name: string, known: readonly string[]): string {
  const near = nearest(name, known);
  return near === undefined ? `Use one of ${some(known.map(quote), 8)}.` : `Did you mean ${quote(near)}?`;
}
