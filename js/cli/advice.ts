// Rewrites the library's advice on options as advice on flags.

import { FLAGS, kebab } from "./flags.ts";

const NAMES = Object.values(FLAGS).flatMap((flags) => flags.map(({ option }) => option));
/** Options that a message may set without the word "option". Others also occur in prose: counted as missing: "x". */
const CHOICES = ["criterion", "family", "method", "search", "select", "shrink", "transform", "type"];
const TEXT = String.raw`"(?:[^"\\]|\\.)*"`;
const LIST = String.raw`\[(?:${TEXT}|[^\]"])*\]`;
const VALUE = String.raw`${TEXT}|${LIST}|\{(?:${TEXT}|[^}"])*\}|(?:true|false|\d+(?:\.\d+)?)\b`;
const MENTION = new RegExp(String.raw`${TEXT}|\b([Oo]ption )?(${NAMES.join("|")})\b(?:: (${VALUE}))?`, "g");

/** Quotes a word that a POSIX shell would act on. */
function shellWord(word: string): string {
  return /^[\p{L}\p{N}_.,:=+/%@-]+$/u.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function asFlags(option: string, value: unknown): string {
  const flag = kebab(option);
  if (typeof value === "boolean") return `--${value ? "" : "no-"}${flag}`;
  const isByColumn = typeof value === "object" && !Array.isArray(value);
  const words = isByColumn ? Object.entries(value as object).map(([name, list]) => `${name}=${list}`) : [String(value)];
  return words.map((word) => `--${flag} ${shellWord(word)}`).join(" ");
}

/** `option maxIterations` becomes `option --max-iterations`, and `family: "negbin"` `--family negbin`. Quoted text stays. */
export function inFlags(message: string): string {
  return message.replace(MENTION, (whole, word = "", option = "", value?: string) => {
    if (!word && (value === undefined || !CHOICES.includes(option))) return whole;
    if (value === undefined) return `${word}--${kebab(option)}`;
    try {
      return word + asFlags(option, JSON.parse(value));
    } catch {
      return `${word}--${kebab(option)}: ${value}`;
    }
  });
}
