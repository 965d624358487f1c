import type { Column } from "../../state/columns.ts";
import { type Question, variables } from "../../state/plan.ts";
import type { Study } from "../../state/study.ts";
import { count, listNames, mention } from "../../wording/format.ts";
import { SelectField } from "../common/fields.tsx";
import { Runner } from "../common/runner.tsx";
import { Remedies } from "../common/warnings.tsx";
import { Advanced } from "./advanced.tsx";

const TASKS = [
  {
    task: "ggm",
    title: "How are the variables related?",
    about: "A network of direct links between numbers.",
  },
  {
    task: "glm",
    title: "What predicts an outcome?",
    about: "A regression that keeps only the columns that help.",
  },
] as const;

function scope(columns: Column[], question: Question): string {
  const chosen = variables(columns, question).length;
  if (question.task === "glm") return `It will consider ${count(chosen, "predictor")}.`;
  const categories = columns.filter((column) => column.used && column.type === "categorical").map(({ name }) => name);
  const aside = categories.length > 0 ? ` Categories stay out of a network: ${listNames(categories, 4)}.` : "";
  return `It will use ${count(chosen, "column")} of numbers.${aside}`;
}

export function QuestionForm({ study }: { study: Study }) {
  const { columns, question, plan, fitting: job, revise: set } = study;
  const submit = (event: Event) => {
    event.preventDefault();
    study.run();
  };
  const outcomes = columns.filter((column) => column.type && (column.used || column.name === question.response));
  return (
    <form class="stack" onSubmit={submit}>
      <fieldset class="questions">
        <legend class="unseen">What do you want to know?</legend>
        {TASKS.map(({ task, title, about }) => (
          <label class="sheet" key={task}>
            <input type="radio" name="task" checked={question.task === task} onChange={() => set({ task })} />
            <b>{title}</b>
            <span class="small">{about}</span>
          </label>
        ))}
      </fieldset>
      {question.task === "glm" && (
        <SelectField
          label="Outcome"
          hint="A number, or a column with two values such as yes and no."
          choices={[["", "Choose a column"], ...outcomes.map(({ name }) => [name, mention(name)] as const)]}
          value={outcomes.some(({ name }) => name === question.response) ? question.response : ""}
          onChange={(response) => set({ response })}
        />
      )}
      <Advanced question={question} onChange={set} />
      <Runner
        job={job}
        primary
        action={question.task === "ggm" ? "Find the links" : "Find the predictors"}
        activity="Searching"
        detail={job.progress?.phase === "search" ? `step ${job.progress.iteration}` : ""}
        failure={study.answers.length > 0 ? "No new answer" : "No answer yet"}
        remedies={job.error && <Remedies warning={{ code: "failure", message: job.error, columns: [] }} />}
      >
        {typeof plan !== "string" && <span class="small beside">{scope(columns, question)}</span>}
      </Runner>
    </form>
  );
}
