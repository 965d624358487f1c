// From bytes to text.

import { quote, warning } from "../check/messages.ts";
import type { Warning } from "../check/types.ts";
import { GemsError } from "../errors.ts";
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
  const sample = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(0, 1_000_000));
  const broken = sample.match(/\ufffd/g)?.length ?? 0;
  const sound = sample.match(/[\x80-\ufffc]/g)?.length ?? 0;
  const mixed = sound > broken || startsWith(bytes, "\xef\xbb\xbf");
  const guessed = mixed ? patched(bytes) : windows1252(bytes);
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

/** A file edited on two systems: keeps each valid UTF-8 sequence, and reads every other byte as Windows-1252. */
function patched(bytes: Uint8Array): string {
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at];
    const length = lead < 0x80 ? 1 : lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    let valid = length > 0;
    for (let k = 1; k < length; k++) valid &&= (bytes[at + k] & 0xc0) === 0x80;
    if (valid) at += length;
    else {
      parts.push(utf8.decode(bytes.subarray(start, at)), WINDOWS[lead - 0x80] ?? String.fromCharCode(lead));
      start = ++at;
    }
  }
  return parts.join("") + utf8.decode(bytes.subarray(start));
}

function wordAt(text: string, at: number): string {
  const before = text.slice(Math.max(0, at - 20), at).split(/[,;"\t\r\n]/);
  return `${before.at(-1)}${text.slice(at, at + 20).split(/[,;"\t\r\n]/)[0]}`;
}
