import type { Answer } from "../state/analysis.ts";

/** A JavaScript literal. Invisible characters are escaped, so that the code does what it appears to. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  return JSON.stringify(value).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`,
  );
}

/** The options as a last argument, or nothing if there are none. */
function optionsArgument(options: object): string {
  const fields = Object.entries(options).map(([name, value]) => `${name}: ${literal(value)}`);
  if (fields.length === 0) return "";
  const line = fields.join(", ");
  return line.length <= 50 ? `, { ${line} }` : `, {\n${fields.map((field) => `  ${field},\n`).join("")}}`;
}

/** A Node module that repeats the analysis from the same file. */
export function repeatCode({ reading, plan, stability }: Answer): string {
  const imports = [...(stability ? ["bootstrap"] : []), plan.task, "readTable"];
  const lines = [
    'import { readFile } from "node:fs/promises";',
    `import { ${imports.join(", ")} } from "gems-wasm";`,
    "",
    `const file = await readFile(${literal(reading.source.file.name)});`,
    `const data = await readTable(file${optionsArgument(reading.options)});`,
    ...plan.converted.map(literal).map((name) => `for (const row of data) row[${name}] = Number(row[${name}] ?? NaN);`),
    `const result = await ${plan.task}(data${optionsArgument(plan.options)});`,
    `console.table(result.${plan.task === "ggm" ? "edges" : "coefficients"});`,
  ];
  if (stability) {
    const { resamples, seed } = stability;
    lines.push(
      "",
      `const stability = await bootstrap(result, data${optionsArgument({ resamples, seed })});`,
      `console.table(stability.${plan.task === "ggm" ? "edges" : "terms"});`,
    );
  }
  return `${lines.join("\n")}\n`;
}
