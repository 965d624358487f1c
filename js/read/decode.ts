// From bytes to text.

import { GemsError } from "../errors.ts";
import { quote, warning } from "../table/messages.ts";
import type { Warning } from "../types.ts";
import { startsWith } from "./bytes.ts";

/** Windows-1252 from 0x80 to 0x9f, which some versions of Node decode as Latin-1. */
const WINDOWS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function windows1252(bytes: Uint8Array): string {
  return new TextDecoder("windows-1252").decode(bytes).replace(/[\x80-\x9f]/g, (c) => WINDOWS[c.charCodeAt(0) - 0x80]);
}

function strictly(bytes: Uint8Array, encoding: string): string | undefined {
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

export function decode(bytes: Uint8Array, given: string | undefined, warnings: Warning[]): string {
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
  const lossy = new TextDecoder().decode(bytes);
  const sample = lossy.slice(0, 1_000_000);
  const broken = sample.match(/\ufffd/g)?.length ?? 0;
  const sound = sample.match(/[\x80-\ufffc]/g)?.length ?? 0;
  const mixed = sound > broken || startsWith(bytes, "\xef\xbb\xbf");
  const guessed = mixed ? byLine(bytes) : windows1252(bytes);
  const at = mixed ? -1 : guessed.search(/[^\0-\x7f]/);
  const example = at < 0 ? "" : `, giving for example ${quote(wordAt(guessed, at))}`;
  warnings.push(
    warning(
      "guessed_encoding",
      [],
      `${mixed ? "Part of the file" : "The file"} is not UTF-8 and was read as Windows-1252${example}. ` +
        'If letters look wrong, set option encoding, such as "windows-1251" or "shift_jis".',
    ),
  );
  return guessed;
}

/** A file edited on two systems can change its encoding from one line to the next. */
function byLine(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    const end = bytes.indexOf(10, at) + 1 || bytes.length;
    const line = utf8.decode(bytes.subarray(at, end));
    lines.push(line.includes("\ufffd") ? windows1252(bytes.subarray(at, end)).replace(/^ï»¿/, "") : line);
    at = end;
  }
  return lines.join("");
}

function wordAt(text: string, at: number): string {
  const before = text.slice(Math.max(0, at - 20), at).split(/[,;"\t\r\n]/);
  return `${before.at(-1)}${text.slice(at, at + 20).split(/[,;"\t\r\n]/)[0]}`;
}
