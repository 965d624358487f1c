// Writers of the files that the reading tests use.

import { strToU8, zipSync } from "fflate";

/** The files in testdata/files/formats that hold the table of survey.csv. */
export const SURVEYS = [
  ...["xlsx", "xls", "ods", "json"].map((format) => `survey.${format}`),
  ...["haven.sav", "haven-compressed.sav", "haven.zsav", "pspp.sav", "pspp.zsav", "foreign-7.dta"],
  ...[8, 12, 13, 14, 15].map((version) => `haven-${version}.dta`),
  ...["snappy", "zstd", "gzip", "delta"].map((kind) => `${kind}.parquet`),
];

/** The cells of a table that `readTable` gave, as arrays under the names. */
export function cellsOf(table) {
  return [table.columns, ...table.map((row) => table.columns.map((name) => row[name]))];
}

/** Delimited text of arrays of cells. Nothing is quoted. */
export function delimited(rows, { delimiter = ",", newline = "\n", missing = "NA", number = String } = {}) {
  const text = (cell) => (cell === null ? missing : typeof cell === "number" ? number(cell) : cell);
  return rows.map((row) => row.map(text).join(delimiter) + newline).join("");
}

/** The inside of a worksheet's sheetData, for arrays of cells in up to 26 columns. */
export function sheetXml(rows) {
  const cellXml = (cell, address) => {
    if (cell === null) return "";
    if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
    if (/^#.*[A!?]$/.test(cell)) return `<c r="${address}" t="e"><v>${cell}</v></c>`;
    return `<c r="${address}" t="inlineStr"><is><t>${cell.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</t></is></c>`;
  };
  const rowXml = (row, i) => row.map((cell, j) => cellXml(cell, String.fromCharCode(65 + j) + (i + 1))).join("");
  return rows.map((row, i) => `<row r="${i + 1}">${rowXml(row, i)}</row>`).join("");
}

/** An .xlsx file of named sheets, each arrays of cells, ready XML, or null for a chart. A name that starts with "_" is hidden. */
export function workbook(sheets) {
  const schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const names = Object.keys(sheets);
  const each = (xml) => names.map((name, k) => xml(name, k + 1)).join("");
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${schema}"><sheets>${each(
      (name, k) => `<sheet name="${name}" sheetId="${k}" ${name[0] === "_" ? 'state="hidden" ' : ""}r:id="rId${k}"/>`,
    )}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each(
      (name, k) =>
        `<Relationship Id="rId${k}" Type="${schema}/${sheets[name] ? "work" : "chart"}sheet" Target="worksheets/sheet${k}.xml"/>`,
    )}</Relationships>`,
  };
  Object.values(sheets).forEach((rows, k) => {
    const xml = typeof rows === "string" ? rows : sheetXml(rows ?? []);
    parts[`xl/worksheets/sheet${k + 1}.xml`] = `<worksheet><sheetData>${xml}</sheetData></worksheet>`;
  });
  return archive(parts);
}

export function archive(files) {
  return zipSync(
    Object.fromEntries(
      Object.entries(files).map(([path, text]) => [path, typeof text === "string" ? strToU8(text) : text]),
    ),
  );
}
