// The parts from which errors and warnings are made.

import { nearest } from "./nearest.ts";
import type { Warning, WithWarnings } from "./types.ts";

export function warning(code: string, columns: string[], message: string): Warning {
  return { code, message, columns };
}

export function withWarnings<T>(items: T[], warnings: Warning[]): WithWarnings<T> {
  return Object.defineProperty(items, "warnings", { value: warnings }) as WithWarnings<T>;
}

/** Shows a user's text in a message: quoted, escaped and of bounded length. */
export function quote(value: unknown): string {
  const text = typeof value === "object" && value !== null ? Object.prototype.toString.call(value) : String(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** Shows a JavaScript value in a message. Unlike `quote`, it tells 5 from "5". */
export function show(value: unknown): string {
  let text: string;
  if (typeof value === "function") text = "a function";
  else if (typeof value === "bigint") text = `${value}n`;
  else if (typeof value === "string" || Array.isArray(value)) text = asJson(value);
  else if (typeof value === "object" && value !== null) text = `an object (${value.constructor?.name ?? "Object"})`;
  else text = String(value);
  return text.length > 120 ? `${text.slice(0, 117)}...` : text;
}

function asJson(value: string | unknown[]): string {
  try {
    return JSON.stringify(value.slice(0, 120));
  } catch {
    return "an array";
  }
}

/** Writes a whole number with thousands separators, in every locale alike. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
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
