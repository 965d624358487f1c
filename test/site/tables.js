import { csvParse } from "d3-dsv";
import { workbook } from "../read/support.js";
import { fixture } from "../support/data.js";

/** Seeded draws from about N(0, 1). */
function normals() {
  let state = 7;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** CSV in which each column follows the one before it with the given slope. Every 13th cell is blank. */
export function chainCsv(names, rows, slope = 0.8) {
  const normal = normals();
  const lines = [names.map((name) => `"${name.replaceAll('"', '""')}"`).join(",")];
  for (let i = 0; i < rows; i++) {
    let value = 0;
    const row = names.map((_, j) => {
      value = slope * value + normal();
      return (i + 5 * j) % 13 === 0 ? "" : value.toFixed(3);
    });
    lines.push(row.join(","));
  }
  return `${lines.join("\n")}\n`;
}

/** A survey with row numbers, a missing code, coded sites and a scale that ends in words. */
export function surveyCsv() {
  const normal = normals();
  const lines = ["id,age,site,visits,remark,score"];
  for (let i = 0; i < 150; i++) {
    const age = Math.round(50 + 8 * normal());
    const visits = (i * 7) % 5;
    const score = (0.2 * age + (i % 3 === 1 ? 3 : 0) + normal()).toFixed(2);
    lines.push([i + 1, i % 15 === 4 ? -99 : age, 1 + (i % 3), visits === 4 ? "4+" : visits, "ok", score].join(","));
  }
  return `${lines.join("\n")}\n`;
}

/** The Mayo Clinic's liver patients as a ward would keep them: in words, and with 9 for a stage that is not known. */
export async function patients() {
  const number = (cell) => (cell === "NA" ? null : Number(cell));
  return csvParse(await fixture("data/pbc.csv", "utf8"), (row) => ({
    patient_id: Number(row.id),
    outcome: row.status === "2" ? "died" : "survived",
    age: Math.round(row.age),
    sex: row.sex === "f" ? "female" : "male",
    stage: number(row.stage) ?? 9,
    liver: { 0: "normal", 1: "enlarged" }[row.hepato] ?? null,
    bilirubin: number(row.bili),
    albumin: number(row.albumin),
    cholesterol: number(row.chol),
    copper: number(row.copper),
    platelets: number(row.platelet),
    clotting: number(row.protime),
  }));
}

export function workbookOf(rows) {
  return Buffer.from(workbook({ Patients: [Object.keys(rows[0]), ...rows.map(Object.values)] }));
}

/** A trial as R's `table` writes it: a row for each combination, with its count. */
export function crossTableCsv() {
  const cells = ["control,no,40", "control,yes,10", "treated,no,20", "treated,yes,30"];
  return ["sex,arm,cured,Freq", ...["f", "m"].flatMap((sex) => cells.map((cell) => `${sex},${cell}`))].join("\n");
}

/** Counts from five visits of each of 60 patients, who differ in more than their frailty. */
export function visitsCsv() {
  const normal = normals();
  const lines = ["patient_id,frailty,months,falls"];
  for (let id = 1; id <= 60; id++) {
    const [frailty, own] = [normal(), normal()];
    for (let visit = 0; visit < 5; visit++) {
      const months = 3 + ((id + 3 * visit) % 7);
      const falls = Math.round(months * Math.exp(0.6 * frailty + 0.6 * own + 0.3 * normal()));
      lines.push([id, (frailty + 0.2 * normal()).toFixed(2), months, falls].join(","));
    }
  }
  return lines.join("\n");
}

/** Adds a column in which the rows take these two values in turn. */
export function withGroups(csv, name, groups) {
  const lines = csv.trim().split("\n");
  return lines.map((line, i) => `${line},${i === 0 ? name : groups[i % 2]}`).join("\n");
}
