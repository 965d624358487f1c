// Writes what the page did as a Node module. Its edits must agree with desk/edits.ts.

import type { Scores } from "../desk/scores.ts";
import type { Steps } from "../desk/tables.ts";
import type { Answer } from "../state/analysis.ts";
import { type Change, type Filter, logName, type Recipe } from "../state/recipe.ts";

/** A JavaScript literal. Invisible characters are escaped, so that the code does what it appears to. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value === "object" && value !== null) return `{ ${fields(value).join(", ")} }`;
  return JSON.stringify(value).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`,
  );
}

function fields(object: object): string[] {
  const key = (name: string) => {
    // Any other way to write this name sets the prototype.
    if (name === "__proto__") return `[${literal(name)}]`;
    return /^[a-z]\w*$/i.test(name) ? name : literal(name);
  };
  return Object.entries(object).map(([name, value]) => `${key(name)}: ${literal(value)}`);
}

/** The options as a last argument, or nothing if there are none. */
function optionsArgument(options: object): string {
  const all = fields(options);
  if (all.length === 0) return "";
  const line = all.join(", ");
  return line.length <= 50 ? `, { ${line} }` : `, {\n${all.map((field) => `  ${field},\n`).join("")}}`;
}

const LEAVE_OUT = [
  "function leaveOut(matches) {",
  "  let kept = 0;",
  "  for (const row of data.filter((row, i) => !matches(row, i + 1))) data[kept++] = row;",
  "  data.length = kept;",
  "}",
];

function filterLines(filter: Filter, i: number): string[] {
  if (filter.kind === "rows") return [`leaveOut((row, number) => ${literal(filter.numbers)}.includes(number));`];
  const seen = `seen${i + 1}`;
  if (filter.kind === "copies") {
    const key = `JSON.stringify(${literal(filter.columns)}.map((name) => row[name]))`;
    return [`const ${seen} = new Set();`, `leaveOut((row) => ${seen}.size === ${seen}.add(${key}).size);`];
  }
  const cell = `row[${literal(filter.column)}]`;
  if (filter.kind === "counts") {
    return [`for (const row of data.splice(0)) for (let k = 0; k < ${cell}; k++) data.push({ ...row });`];
  }
  const value = literal(filter.value);
  const test = {
    is: `${cell} === ${value}`,
    isNot: `${cell} !== ${value}`,
    below: `Number(${cell} ?? NaN) < ${value}`,
    above: `Number(${cell} ?? NaN) > ${value}`,
    missing: `${cell} === null`,
    repeats: `${cell} !== null && ${seen}.size === ${seen}.add(${cell}).size`,
  }[filter.test];
  return [...(filter.test === "repeats" ? [`const ${seen} = new Set();`] : []), `leaveOut((row) => ${test});`];
}

function changeLines(change: Change, i: number): string[] {
  const cell = `row[${literal(change.column)}]`;
  const each = "for (const row of data)";
  if (change.kind === "number") return [`${each} if (${cell} !== null) ${cell} = Number(${cell});`];
  if (change.kind === "log") {
    return [`${each} row[${literal(logName(change))}] = Math.log${change.plusOne ? "1p" : ""}(${cell} ?? NaN);`];
  }
  const map = `recoding${i + 1}`;
  return [
    `const ${map} = new Map(${literal(change.pairs)});`,
    `${each} if (${map}.has(${cell})) ${cell} = ${map}.get(${cell});`,
  ];
}

/** Imports the package's functions that the lines call, and makes `data` for them. */
function module(
  { source }: Recipe,
  { options, filters, changes, censored }: Steps,
  calls: string[],
  lines: string[],
): string {
  const writes = lines.some((line) => line.startsWith("await writeFile"));
  const all = [
    `import { readFile${writes ? ", writeFile" : ""} } from "node:fs/promises";`,
    `import { ${[...new Set([...calls, "readTable"])].sort().join(", ")} } from "gems-wasm";`,
    "",
    `const file = await readFile(${literal(source.file.name)});`,
    `const data = await readTable(file${optionsArgument(options)});`,
    ...(filters.some(({ kind }) => kind !== "counts") ? LEAVE_OUT : []),
    ...filters.flatMap(filterLines),
    ...censored.flatMap((name) => [
      `for (const { text, rows } of data.codebook.find(({ name }) => name === ${literal(name)}).censored) {`,
      `  for (const row of rows) row[${literal(name)}] = text;`,
      "}",
    ]),
    ...changes.flatMap(changeLines),
    "",
    ...lines,
  ];
  return `${all.join("\n")}\n`;
}

/** Repeats an analysis, every check of it and the report, from the same file. */
export function answerCode(answer: Answer, labels: object | undefined, reportName: string): string {
  const { reading, plan, stability, cases, comparison, validation } = answer;
  const calls: string[] = [plan.task, "report"];
  const lines = [
    `const result = await ${plan.task}(data${optionsArgument(plan.options)});`,
    `console.table(result.${plan.task === "ggm" ? "edges" : "coefficients"});`,
  ];
  const check = (name: string, call: string, options: object, shown: string) => {
    calls.push(call);
    lines.push(
      "",
      `const ${name} = await ${call}(result, data${optionsArgument(options)});`,
      `console.table(${shown});`,
    );
  };
  if (stability) {
    const { resamples, seed } = stability;
    check("stability", "bootstrap", { resamples, seed }, `stability.${plan.task === "ggm" ? "edges" : "terms"}`);
  }
  if (cases) {
    check("cases", "bootstrap", { type: "cases", resamples: cases.resamples, seed: cases.seed }, "cases.stability");
  }
  if (comparison) {
    const { by, resamples, seed } = comparison;
    check("comparison", "compare", { by, resamples, seed }, "comparison.edges");
  }
  if (validation) {
    const { folds, seed } = validation;
    const measure = validation.auc === undefined ? "r2" : "auc";
    check("validation", "validate", { folds, seed }, `{ ${measure}: validation.${measure} }`);
  }
  const resamplings = [stability && "stability", cases && "cases"].filter(Boolean);
  const parts = [
    resamplings.length > 0 && `bootstrap: [${resamplings.join(", ")}]`,
    comparison && "comparison",
    validation && "validation",
    labels && `labels: ${literal(labels)}`,
  ].filter(Boolean);
  const options = parts.length > 0 ? `, { ${parts.join(", ")} }` : "";
  lines.push("", `await writeFile(${literal(reportName)}, report(result${options}));`);
  return module(reading.recipe, reading.steps, calls, lines);
}

/** Uses the result that is saved in a file on new rows. */
export function scoresCode({ recipe, steps, titles }: Scores, savedName: string): string {
  const [name, call] = titles.length > 0 ? ["scores", "predict"] : ["filled", "impute"];
  return module(
    recipe,
    steps,
    [call],
    [
      `const result = JSON.parse(await readFile(${literal(savedName)}, "utf8"));`,
      `const ${name} = await ${call}(result, data);`,
      `console.table(${name});`,
    ],
  );
}
