import type { GgmOptions, GlmOptions } from "gems-wasm";
import { type Column, isItem } from "./columns.ts";

/** The form of the second step. An empty field leaves the choice to the page, or to the package's default. */
export const blankQuestion = {
  task: "ggm" as "ggm" | "glm",
  response: "",
  event: "",
  criterion: "",
  gamma: "",
  maxIterations: "",
  transform: "",
  networkShrink: "",
  search: "",
  family: "",
  exposure: "",
  cluster: "",
  select: "",
  shrink: "",
  draws: "",
  seed: "",
};

export type Question = typeof blankQuestion;

/** The call that answers a question. The page makes it, and the copied code spells it out. */
export type Plan = { task: "ggm"; options: GgmOptions } | { task: "glm"; options: GlmOptions };

/** Drops the fields that say nothing: blank, undefined, or an empty list. */
export function withoutBlanks<T extends object>(fields: { [Name in keyof T]: unknown }): T {
  const isBlank = (value: unknown) =>
    value === "" || value === undefined || (typeof value === "object" && Object.keys(value ?? {}).length === 0);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value))) as T;
}

function number(field: string): number | undefined {
  return field === "" ? undefined : Number(field);
}

function names(columns: Column[]): string[] {
  return columns.map((column) => column.name);
}

export function isCount(family: string): boolean {
  return family === "poisson" || family === "negbin";
}

/** The columns of a regression that are no predictors. */
export function rolesOf(columns: Column[], question: Question) {
  const find = (name: string) => columns.find((column) => column.name === name);
  const outcome = find(question.response);
  const other = (name: string) => (name === question.response ? undefined : find(name));
  const exposure = isCount(question.family) ? other(question.exposure) : undefined;
  return { outcome: outcome?.type && outcome, exposure, cluster: other(question.cluster) };
}

/** The variables of a network, or the predictors of a regression. */
export function variables(columns: Column[], question: Question): Column[] {
  const used = columns.filter((column) => column.used);
  if (question.task === "ggm") return used.filter((column) => column.type !== "categorical");
  const taken = Object.values(rolesOf(columns, question));
  return used.filter((column) => !taken.includes(column));
}

/** Whether most of a network's variables are answers on short scales. Such networks are dense and weak. */
export function isQuestionnaire(nodes: Column[]): boolean {
  const items = nodes.filter(isItem).length;
  return items >= 3 && 3 * items >= 2 * nodes.length;
}

/** The model of a network: the visitor's, or else the one that suits its variables. */
export function networkModel(nodes: Column[], { transform, networkShrink }: Question) {
  const questionnaire = isQuestionnaire(nodes);
  const ordered = questionnaire || nodes.some((node) => node.type === "ordered");
  const model = {
    transform: transform || (ordered ? "latent" : "none"),
    shrink: networkShrink === "" ? questionnaire : networkShrink === "yes",
  };
  return { ...model, ownSearch: model.shrink || model.transform === "latent" };
}

/** The two values of an outcome, of which one is the event. */
export function eventChoices(outcome: Column | undefined, { family }: Question): string[] | undefined {
  return outcome?.levels?.length === 2 && (family === "" || family === "binomial") ? outcome.levels : undefined;
}

/** Names the shorter list, except that only `columns` overrules a guess such as "row numbers". */
function selection(chosen: Column[], others: Column[]): Pick<GgmOptions, "columns" | "exclude"> {
  const overruled = chosen.some((column) => column.description.type === "unusable");
  return overruled || chosen.length < others.length ? { columns: names(chosen) } : { exclude: names(others) };
}

function criterionOptions({ criterion, gamma }: Question) {
  return { criterion, gamma: criterion === "" ? number(gamma) : undefined };
}

function sameList(a: readonly string[] | null | undefined, b: readonly string[] | null | undefined): boolean {
  return JSON.stringify(a ?? null) === JSON.stringify(b ?? null);
}

function networkOptions(nodes: Column[], question: Question) {
  const { transform, shrink, ownSearch } = networkModel(nodes, question);
  // Only hidden variables take text in the order that it has by itself.
  const isTold = ({ type, levels, description }: Column) =>
    type === "ordered" &&
    (transform !== "latent" ||
      !sameList(levels, description.order ?? (levels?.length === 2 ? description.levels : undefined)));
  return {
    transform: transform === "none" ? undefined : transform,
    shrink: shrink || undefined,
    search: ownSearch ? undefined : question.search,
    ...(shrink ? {} : criterionOptions(question)),
    levels: Object.fromEntries(nodes.filter(isTold).map(({ name, levels }) => [name, levels])),
  };
}

/** A column's levels with its reference first. */
function referenceFirst({ levels, reference }: Column): string[] | undefined {
  return levels && reference !== undefined ? [...new Set([reference, ...levels])] : undefined;
}

function regressionOptions(outcome: Column, predictors: Column[], question: Question) {
  const events = eventChoices(outcome, question);
  // The package would take the order of a file's codes for that of a scale, so the type on the page decides.
  const classes = outcome.type === "ordered" ? "ordinal" : "multinomial";
  const family = question.family || (outcome.type === "numeric" || events ? undefined : classes);
  const factors = [outcome, ...predictors].filter((column) => column.type !== "numeric");
  const lists = factors.flatMap((column) => {
    const graded = column === outcome && family === "ordinal";
    const list = column === outcome && family !== "multinomial" ? column.levels : referenceFirst(column);
    const { order, levels } = column.description;
    const known = graded ? order : (levels ?? column.asRead);
    // An order that nobody gave is left for the package to warn of.
    return !list || sameList(list, known) || (graded && column.type !== "ordered") ? [] : [[column.name, list]];
  });
  const select = question.select === "";
  return {
    family,
    event: events?.find((level) => level === question.event),
    categorical: names(factors.filter((column) => column.description.type !== "categorical")),
    levels: Object.fromEntries(lists),
    keep: select ? names(predictors.filter((column) => column.keep)) : undefined,
    select: select ? undefined : false,
    shrink: question.shrink === "yes" || undefined,
    ...criterionOptions(question),
    draws: number(question.draws),
    seed: number(question.seed),
  };
}

/** The plan, or a sentence on what is still needed. */
export function makePlan(columns: Column[], question: Question): Plan | string {
  const { task } = question;
  const chosen = variables(columns, question);
  const besides = (...taken: (Column | undefined)[]) => {
    const inside = new Set([...chosen, ...taken]);
    const others = columns.filter((column) => !inside.has(column));
    return selection(chosen, others);
  };
  const maxIterations = number(question.maxIterations);
  if (task === "ggm") {
    if (chosen.length < 2)
      return "A network needs two or more columns of the type “Number” or “Ordered”. Tick them in the list of columns, or change their type there.";
    const options = { ...besides(), ...networkOptions(chosen, question), maxIterations };
    return { task, options: withoutBlanks<GgmOptions>(options) };
  }
  const { outcome, exposure, cluster } = rolesOf(columns, question);
  if (outcome === undefined) return "Choose the outcome to predict.";
  if (chosen.length === 0) return "Tick at least one column besides the outcome in the list of columns.";
  const options = withoutBlanks<GlmOptions>({
    response: outcome.name,
    ...besides(outcome, exposure, cluster),
    exposure: exposure?.name,
    cluster: cluster?.name,
    ...regressionOptions(outcome, chosen, question),
    maxIterations,
  });
  return { task, options };
}
