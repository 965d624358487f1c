import type { GgmOptions, GlmOptions } from "gems-wasm";
import type { Column } from "./columns.ts";

/** The form of the second step. An empty field leaves the package's default in force. */
export const blankQuestion = {
  task: "ggm" as "ggm" | "glm",
  response: "",
  criterion: "",
  gamma: "",
  maxIterations: "",
  transform: "",
  search: "",
  family: "",
  select: "",
  draws: "",
  seed: "",
};

export type Question = typeof blankQuestion;

/** The call that answers a question. The page makes it, and the copied code spells it out. */
export type Plan = { task: "ggm"; options: GgmOptions } | { task: "glm"; options: GlmOptions };

export function withoutBlanks<T extends object>(fields: { [Name in keyof T]: unknown }): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== "" && value !== undefined)) as T;
}

function number(field: string): number | undefined {
  return field === "" ? undefined : Number(field);
}

function names(columns: Column[]): string[] {
  return columns.map((column) => column.name);
}

/** The variables of a network, or the predictors of a regression. */
export function variables(columns: Column[], { task, response }: Question): Column[] {
  return columns.filter(
    (column) => column.used && (task === "ggm" ? column.type === "numeric" : column.name !== response),
  );
}

/** Names the shorter list, except that only `columns` overrules a guess such as "row numbers". */
function selection(chosen: Column[], others: Column[]): Pick<GgmOptions, "columns" | "exclude"> {
  const overruled = chosen.some((column) => column.description.type === "unusable");
  if (overruled || chosen.length < others.length) return { columns: names(chosen) };
  return others.length > 0 ? { exclude: names(others) } : {};
}

/** The plan, or a sentence on what is still needed. */
export function makePlan(columns: Column[], question: Question): Plan | string {
  const { task, response, criterion } = question;
  const chosen = new Set(variables(columns, question));
  const outcome = task === "glm" ? columns.find((column) => column.name === response && column.type) : undefined;
  const others = columns.filter((column) => !chosen.has(column) && column !== outcome);
  const common = {
    ...selection([...chosen], others),
    criterion,
    gamma: criterion === "" ? number(question.gamma) : undefined,
    maxIterations: number(question.maxIterations),
  };
  const modelled = outcome ? [outcome, ...chosen] : [...chosen];

  if (task === "ggm") {
    if (chosen.size < 2) return "A network needs two or more columns of numbers. Tick them in the table above.";
    const { transform, search } = question;
    return { task, options: withoutBlanks<GgmOptions>({ ...common, transform, search }) };
  }
  if (outcome === undefined) return "Choose the outcome to predict.";
  if (chosen.size === 0) return "Tick at least one column besides the outcome in the table above.";
  const coded = modelled.filter((column) => column.type === "categorical" && column.description.type !== "categorical");
  const options = withoutBlanks<GlmOptions>({
    response,
    ...common,
    categorical: coded.length > 0 ? names(coded) : undefined,
    family: question.family,
    select: question.select === "" ? undefined : false,
    draws: number(question.draws),
    seed: number(question.seed),
  });
  return { task, options };
}
