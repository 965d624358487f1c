// What a run will do, said before it starts.

import { type Column, isItem } from "../state/columns.ts";
import { isQuestionnaire, networkModel, type Question, variables } from "../state/plan.ts";
import { count, listNames, mention, whole } from "./format.ts";

const namesOf = (columns: Column[]) =>
  listNames(
    columns.map(({ name }) => name),
    4,
  );

export function scope(columns: Column[], question: Question): string {
  const chosen = variables(columns, question);
  if (question.task === "glm") {
    const kept = question.select === "" ? chosen.filter(({ keep }) => keep) : [];
    return `It will consider ${count(chosen.length, "predictor")}${kept.length > 0 ? `, and always keep ${namesOf(kept)}` : ""}.`;
  }
  const categories = columns.filter((column) => column.used && column.type === "categorical");
  const aside = categories.length > 0 ? ` Categories stay out of a network: ${namesOf(categories)}.` : "";
  return `It will use ${count(chosen.length, "column")}.${aside}`;
}

/** What the page saw in a network's variables, and the model that it chose for them. It is empty for plain numbers. */
export function modelChoice(columns: Column[], question: Question): string {
  const nodes = question.task === "ggm" ? variables(columns, question) : [];
  const { transform, shrink } = networkModel(nodes, question);
  const choices = [
    question.transform === "" &&
      transform === "latent" &&
      "treats each answer as a step on a hidden continuous scale (polychoric correlations)",
    question.networkShrink === "" && shrink && "shrinks the links, which suits the many weak ones of a questionnaire",
  ].filter(Boolean);
  if (choices.length === 0) return "";
  const items = nodes.filter(isQuestionnaire(nodes) ? isItem : ({ type }) => type === "ordered");
  const ends = ({ levels }: Column) => `“${mention(levels?.[0] ?? "", 32)}” to “${mention(levels?.at(-1) ?? "", 32)}”`;
  const such = new Set(items.map(ends)).size > 1 ? "on scales such as" : "on a scale from";
  const which = items.length === 1 ? `“${mention(items[0].name, 32)}” holds` : `${whole(items.length)} columns hold`;
  return `${which} answers ${such} ${ends(items[0])}. So the page ${choices.join(", and ")}. “Advanced options” has other models.`;
}
