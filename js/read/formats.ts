// Names the kinds of file that are not read, so that none is taken for a strange table.

import { GemsError } from "../errors.ts";
import { startsWith } from "./bytes.ts";

const SIGNATURES: [string[], string][] = [
  [["\xd0\xcf\x11\xe0"], "an old Excel workbook (.xls), or one with a password"],
  [["$FL2", "$FL3"], "an SPSS file (.sav)"],
  [["<stata_dta>", "q\x02\x01\0", "r\x02\x01\0", "s\x02\x01\0"], "a Stata file (.dta)"],
  [["HEADER RECORD*******", `${"\0".repeat(12)}\xc2\xea\x81\x60`], "a SAS file"],
  [["X\n\0\0", "RDX2\n", "RDX3\n"], "an R data file (.rds or .RData)"],
  [["PAR1\x15"], "a Parquet file"],
  [["ARROW1\0"], "an Arrow file"],
  [["SQLite format 3"], "an SQLite database"],
  [["%PDF-"], "a PDF document"],
  [["\x89PNG", "\xff\xd8\xff", "GIF89a"], "an image"],
  [
    ["BZh91AY", "\xfd7zXZ", "7z\xbc\xaf", "Rar!\x1a", "\x28\xb5\x2f\xfd"],
    "an archive of a kind other than gzip or zip",
  ],
  [["\xff\xfe\0\0", "\0\0\xfe\xff"], "text in UTF-32"],
];

export function unreadable(kind: string): GemsError {
  return new GemsError("bad_file", `The file is ${kind}, which cannot be read. Save the table as CSV or .xlsx.`);
}

export function checkSignature(bytes: Uint8Array): void {
  const known = SIGNATURES.find(([starts]) => starts.some((start) => startsWith(bytes, start)));
  if (known) throw unreadable(known[1]);
}

export function checkText(text: string): void {
  const start = text.slice(0, 4096).trimStart();
  if (/^<(?:!doctype|html|head|body|table|\?xml)[\s>]/i.test(start)) throw unreadable("a web page or XML document");
  if (/^(?:\[\s*[[{]|\{\s*")/.test(start)) {
    throw new GemsError(
      "bad_file",
      "The file is JSON. Pass the parsed rows straight to the fit, or save the table as CSV.",
    );
  }
  if (/^@relation\s/im.test(start)) throw unreadable("an ARFF file");
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is counted
  const controls = start.match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0;
  if (controls > 2 + start.length / 25) throw unreadable("binary data, or text in an unusual encoding");
}
