// From bytes to text.

import { quote, warning } from "../../check/messages.ts";
import type { Warning } from "../../check/types.ts";
import { GemsError } from "../../errors.ts";
import { loaded } from "../lazy.ts";
import { startsWith } from "../packing/bytes.ts";

/** Windows-1252 from 0x80 to 0x9f, which some versions of Node decode as Latin-1. */
const WINDOWS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Long text is decoded in parts, since a list of all its replacements would not fit in memory. */
const PART = 1 << 20;

export function windows1252(bytes: Uint8Array): string {
  const decoder = new TextDecoder("windows-1252");
  let text = "";
  for (let at = 0; at < bytes.length; at += PART) {
    text += decoder
      .decode(bytes.subarray(at, at + PART))
      .replace(/[\x80-\x9f]/g, (c) => WINDOWS[c.charCodeAt(0) - 0x80]);
  }
  return text;
}

export function strictly(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    return decoder.encoding === "windows-1252" ? windows1252(bytes) : decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** UTF-16 shows by its byte-order mark or else by the zero half of each digit and separator. */
function utf16(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  const length = Math.min(bytes.length, 4096);
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= length / 8 || Math.min(...zeros) > length / 32) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

export async function decode(bytes: Uint8Array, given: string | undefined, warnings: Warning[]): Promise<string> {
  // "utf-16" leaves the byte order open.
  const known = (given?.toLowerCase() === "utf-16" ? utf16(bytes) : undefined) ?? given ?? utf16(bytes);
  const text = strictly(bytes, known ?? "utf-8");
  if (text !== undefined) return text;
  if (known !== undefined) {
    throw new GemsError(
      "bad_file",
      `The file is not valid ${known} text. Set option encoding, or save the file as UTF-8.`,
    );
  }
  const sample = foreignWords(bytes);
  const asUtf8 = new TextDecoder().decode(sample);
  const broken = asUtf8.match(/\ufffd/g)?.length ?? 0;
  const sound = asUtf8.match(/[\x80-\ufffc]/g)?.length ?? 0;
  const marked = startsWith(bytes, "\xef\xbb\xbf");
  // A few two-byte characters of other encodings are valid UTF-8 by chance.
  const other = marked || sound > 3 * broken ? undefined : await otherScript(bytes, sample);
  const mixed = !other && (marked || sound > broken);
  const guessed = other?.text ?? (mixed ? patched(bytes) : windows1252(bytes));
  const at = mixed ? -1 : guessed.search(/[^\0-\x7f]/);
  const example = at < 0 ? "" : `, giving for example ${quote(wordAt(guessed, at))}`;
  warnings.push(
    warning(
      "guessed_encoding",
      [],
      `${mixed ? "Part of the file" : "The file"} is not UTF-8 and was read as ${other?.encoding ?? "Windows-1252"}${example}. ` +
        'If letters look wrong, set option encoding, such as "windows-1250" or "shift_jis".',
    ),
  );
  return guessed;
}

/** The first distinct words that have bytes beyond ASCII. No encoding in question has a byte below "@" in a letter. */
function foreignWords(bytes: Uint8Array): Uint8Array {
  const words = new Set<string>();
  for (let at = 0, seen = 0; at < bytes.length && words.size < 500 && seen < 100_000; at++) {
    if (bytes[at] < 0x80) continue;
    let start = at;
    while (start > at - 20 && bytes[start - 1] >= 0x40) start--;
    while (bytes[at] >= 0x40) at++;
    if (at - start < 500) words.add(String.fromCharCode(...bytes.subarray(start, at)));
    seen++;
  }
  return Uint8Array.from([...words].join(" "), (char) => char.charCodeAt(0));
}

/** Western text has its accents one or two at a time, among plain letters. Other scripts come in runs. */
async function otherScript(
  bytes: Uint8Array,
  sample: Uint8Array,
): Promise<{ text: string; encoding: string } | undefined> {
  const western = windows1252(sample);
  const words = western.split(" ");
  const isWestern = (word: string) =>
    word.length === 1 ||
    (!/[^\0-\x7f]{3}/.test(word) && /[a-z]/i.test(word) && !/[\x81-\x9fƒ‚„†‡ˆ‰‹]|[^\0-\x7fÀ-ÿ]{2}/.test(word));
  if (words.filter(isWestern).length >= 0.6 * words.length || western.length < 4) return undefined;
  for (const encoding of (await loaded(import("./scripts.ts"))).likelyEncodings(sample)) {
    const text = strictly(bytes, encoding);
    if (text !== undefined) return { text, encoding };
  }
  return undefined;
}

/** A file edited on two systems: keeps each valid UTF-8 sequence, and reads every other byte as Windows-1252. */
function patched(bytes: Uint8Array): string {
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const encoder = new TextEncoder();
  const recoded = Array.from({ length: 0x80 }, (_, k) => encoder.encode(WINDOWS[k] ?? String.fromCharCode(0x80 + k)));
  const part = new Uint8Array(PART + 4);
  let text = "";
  for (let at = 0; at < bytes.length; ) {
    let size = 0;
    while (at < bytes.length && size < PART) {
      const lead = bytes[at];
      const length = lead < 0x80 ? 1 : lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
      let valid = length > 0;
      for (let k = 1; k < length; k++) valid &&= (bytes[at + k] & 0xc0) === 0x80;
      if (valid) for (let k = 0; k < length; k++) part[size++] = bytes[at++];
      else for (const byte of recoded[bytes[at++] - 0x80]) part[size++] = byte;
    }
    text += utf8.decode(part.subarray(0, size));
  }
  return text;
}

function wordAt(text: string, at: number): string {
  const before = text.slice(Math.max(0, at - 20), at).split(/[,;"\t\r\n]/);
  return `${before.at(-1)}${text.slice(at, at + 20).split(/[,;"\t\r\n]/)[0]}`;
}
