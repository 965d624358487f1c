// What JavaScript must read from a result before Go checks the whole of it.

import { show } from "../check/messages.ts";
import type { Pool } from "../engine/pool.ts";
import { send } from "../engine/request.ts";
import { GemsError } from "../errors.ts";
import type { Variable } from "../table/column.ts";
import { groupColumn, type TypedTable, tableForModel } from "../table/index.ts";
import { type Source, toSource } from "../table/source.ts";
import type { Network } from "./ggm.types.ts";
import type { Regression } from "./glm.types.ts";

const NEWEST_FORMAT = 2;
/** No result nests a tenth as deep, and the engine reads by recursion. */
const DEEPEST = 64;

/** A result, ready to send. */
interface Saved {
  /** The request's field that holds it. */
  field: { network: object } | { regression: object };
  /** The variables of a network, or the predictors of a regression. */
  variables: Variable[];
  /** The response of a regression, and nothing for a network. */
  response: Variable[];
  /** The columns that the options of those names gave. A table that has them sends them too. */
  exposure?: string | undefined;
  cluster?: string | undefined;
}

export function readSaved(caller: string, model: unknown): Saved {
  const { kind, formatVersion } = (model ?? {}) as Partial<Network | Regression>;
  if (kind !== "ggm" && kind !== "glm") {
    let remedy = "Pass what ggm or glm gave, then the data.";
    if (typeof model === "string") remedy = "Read saved text with JSON.parse first.";
    if (model instanceof Promise) remedy = "Await it first.";
    const found = kind === undefined ? show(model) : `of kind ${show(kind)}`;
    throw new GemsError("bad_result", `The first argument of ${caller} is not a result: it is ${found}. ${remedy}`);
  }
  if (typeof formatVersion === "number" && formatVersion > NEWEST_FORMAT) {
    throw new GemsError(
      "bad_result",
      `The result has formatVersion ${formatVersion}, which is newer than the ${NEWEST_FORMAT} that gems-wasm ` +
        `${GEMS_VERSION} reads. Update the package, or fit again.`,
    );
  }
  if (formatVersion !== 1 && formatVersion !== 2) throw damaged(`formatVersion is ${show(formatVersion)}`);
  const saved = columnsOf(plainCopy(model as Network | Regression));
  const twice = repeated([...typedColumns(saved).map(({ name }) => name), ...(saved.cluster ? [saved.cluster] : [])]);
  if (twice !== undefined) throw damaged(`column ${show(twice)} appears twice`);
  return saved;
}

/**
 * Types the table as the result has its columns, and hands it to `use` at once, so that calls keep their
 * order in the queue.
 */
export function withTable<Answer>(
  pool: Pool,
  saved: Saved,
  data: unknown,
  use: (table: TypedTable, source: Source) => Promise<Answer>,
): Promise<Answer> {
  const source = toSource(data);
  let table: TypedTable;
  try {
    table = tableForModel(source, typedColumns(saved));
    if (saved.cluster && source.names.includes(saved.cluster)) table.columns.push(groupColumn(source, saved.cluster));
  } catch (fault) {
    return blame(pool, saved, fault);
  }
  return use(table, source);
}

function typedColumns({ variables, response, exposure }: Saved): Variable[] {
  return [...variables, ...response, ...(exposure ? [{ name: exposure, levels: null }] : [])];
}

/** Rejects with the fault of a table that does not suit a result, unless Go finds that the result itself is damaged. */
async function blame(pool: Pool, { field, variables }: Saved, fault: unknown): Promise<never> {
  if (fault instanceof GemsError && fault.code === "bad_data") {
    const columns = variables.map((variable) => ({ ...variable, values: Float64Array.of(Number.NaN) }));
    await send(pool.main, { op: "impute", ...field }, { rows: 1, columns }, {}).catch((error) => {
      if (error.code === "bad_result") throw error;
    });
  }
  throw fault;
}

function repeated(names: string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}

function columnsOf(copy: Network | Regression): Saved {
  if (copy.kind === "ggm") {
    const variables = listOf(copy.nodes, "nodes").map((node) => variable(node?.name, node?.levels ?? null, "nodes"));
    return { field: { network: copy }, variables, response: [] };
  }
  const response = variable(copy.options?.response, copy.responseLevels, "options");
  if (copy.family === "ordinal" && response.levels) response.order = outcomesOf(copy);
  const role = (name: unknown) => (name ? variable(name, null, "options").name : undefined);
  return {
    field: { regression: copy },
    variables: listOf(copy.forest?.nodes, "forest.nodes").map((node) => variable(node?.name, node?.levels, "forest")),
    response: [response],
    exposure: role(copy.options.exposure),
    cluster: role(copy.options.cluster),
  };
}

/** The levels of an ordinal or multinomial response, in the order of their probabilities. */
export function outcomesOf({ outcomes }: Regression): string[] {
  const levels = listOf(outcomes, "outcomes").map((outcome) => outcome?.level);
  if (!areLevels(levels)) throw damaged(`the levels in outcomes are ${show(levels)}`);
  return levels;
}

/** A copy that later changes by the caller cannot reach. */
function plainCopy<Model>(model: Model): Model {
  let copy: Model;
  try {
    copy = JSON.parse(JSON.stringify(model));
  } catch {
    throw damaged("it is no longer plain JSON");
  }
  if (nestsPast(copy, DEEPEST)) throw damaged(`it is nested more than ${DEEPEST} deep`);
  return copy;
}

function nestsPast(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return (
    depth === 0 || (Array.isArray(value) ? value : Object.values(value)).some((part) => nestsPast(part, depth - 1))
  );
}

function listOf<Item>(list: Item[] | null | undefined, field: string): Item[] {
  if (!Array.isArray(list)) throw damaged(`${field} is ${show(list)}`);
  return list;
}

function variable(name: unknown, levels: unknown, field: string): Variable {
  if (typeof name !== "string") throw damaged(`a column's name in ${field} is ${show(name)}`);
  if (levels !== null && !areLevels(levels)) {
    throw damaged(`the levels of ${show(name)} are ${show(levels)}`);
  }
  return { name, levels };
}

function areLevels(levels: unknown): levels is string[] {
  return Array.isArray(levels) && levels.every((level) => typeof level === "string") && repeated(levels) === undefined;
}

function damaged(fault: string): GemsError {
  return new GemsError("bad_result", `The result is damaged: ${fault}. Use an unchanged copy, or fit again.`);
}
