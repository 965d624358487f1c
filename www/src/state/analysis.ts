import {
  type BootstrapOptions,
  bootstrap,
  type GgmOptions,
  ggm,
  glm,
  type Network,
  type NetworkBootstrap,
  type Regression,
  type RegressionBootstrap,
  type Table,
} from "gems-wasm";
import { convertRows } from "./columns.ts";
import type { Plan } from "./plan.ts";
import type { Reading } from "./source.ts";

/** A result with all that led to it, so that later edits to the form cannot change its downloads. */
export interface Answer {
  reading: Reading;
  plan: Plan;
  rows: Table;
  result: Network | Regression;
  /** The rows that have a value for every variable considered. */
  completeRows: number;
  stability?: NetworkBootstrap | RegressionBootstrap;
}

function countComplete({ columns }: Reading, rows: Table, result: Network | Regression): number {
  const names =
    result.kind === "ggm"
      ? result.nodes.map((node) => node.name)
      : [result.options.response, ...result.forest.nodes.map((node) => node.name)];
  const numeric = new Set(columns.filter((column) => column.type === "numeric").map((column) => column.name));
  return rows.filter((row) =>
    names.every((name) => {
      const cell = row[name];
      return typeof cell === "number" ? !Number.isNaN(cell) : cell !== null && !numeric.has(name);
    }),
  ).length;
}

export async function analyse(
  reading: Reading,
  plan: Plan,
  control: Pick<GgmOptions, "signal" | "onProgress">,
): Promise<Answer> {
  const rows = convertRows(reading.rows, plan.converted);
  const result = await (plan.task === "ggm"
    ? ggm(rows, { ...plan.options, ...control })
    : glm(rows, { ...plan.options, ...control }));
  return { reading, plan, rows, result, completeRows: countComplete(reading, rows, result) };
}

export async function checkStability(answer: Answer, options: BootstrapOptions): Promise<Answer> {
  return { ...answer, stability: await bootstrap(answer.result, answer.rows, options) };
}
