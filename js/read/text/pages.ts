// The text of binary files, which name their encoding by a Windows code page or not at all.

import { windows1252 } from "./decode.ts";

export type Decoder = (bytes: Uint8Array) => string;

const PAGES: Record<number, string> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  10000: "macintosh",
  20866: "koi8-r",
  51949: "euc-kr",
  65001: "utf-8",
};

export function encodingOfPage(page: number): string {
  return PAGES[page] ?? (page > 28590 && page < 28606 ? `iso-8859-${page - 28590}` : `windows-${page}`);
}

/** Decodes by the first label that the host knows. With none, text is UTF-8 where it can be, and else Windows-1252. */
export function decoderOf(...labels: (string | undefined)[]): Decoder {
  for (const label of labels) {
    try {
      const decoder = new TextDecoder(label?.replace(/^cp(\d+)$/i, (_, page) => encodingOfPage(Number(page))) ?? "");
      return decoder.encoding === "windows-1252" ? windows1252 : (bytes) => decoder.decode(bytes);
    } catch {}
  }
  const utf8 = new TextDecoder();
  return (bytes) => {
    const text = utf8.decode(bytes);
    return text.includes("\ufffd") ? windows1252(bytes) : text;
  };
}
