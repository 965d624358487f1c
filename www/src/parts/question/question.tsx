import { eventChoices, rolesOf, variables } from "../../state/plan.ts";
import type { Study } from "../../state/study.ts";
import { modelChoice, scope } from "../../wording/question.ts";
import { Fold } from "../common/basics.tsx";
import { SelectField } from "../common/fields.tsx";
import { Runner } from "../common/runner.tsx";
import { Remedies } from "../common/warnings.tsx";
import { Advanced, columnChoices } from "./advanced.tsx";
import { levelChoices, Roles } from "./roles.tsx";

const TASKS = [
  {
    task: "ggm",
    title: "How are the variables related?",
    about: "A network of direct links between numbers or ratings.",
  },
  {
    task: "glm",
    title: "What predicts an outcome?",
    about: "A regression that keeps only the columns that help.",
  },
] as const;

function Outcome({ study: { columns, question, plan, revise, choose } }: { study: Study }) {
  const { outcome } = rolesOf(columns, question);
  const outcomes = columns.filter((column) => column.type && (column.used || column === outcome));
  const events = eventChoices(outcome, question);
  const classes = typeof plan !== "string" && plan.task === "glm" && plan.options.family === "multinomial";
  return (
    <div class="fields">
      <SelectField
        label="Outcome"
        hint="A number, two values such as yes and no, grades or classes."
        choices={columnChoices(outcomes, "Choose a column")}
        value={outcome?.name ?? ""}
        onChange={(response) => revise({ response, event: "" })}
      />
      {events && (
        <SelectField
          label="Event"
          hint="The value whose odds are predicted."
          choices={levelChoices(events)}
          value={events.includes(question.event) ? question.event : events[1]}
          onChange={(event) => revise({ event })}
        />
      )}
      {classes && outcome?.levels && outcome.reference !== undefined && (
        <SelectField
          label="Baseline"
          hint="The class that the others are compared with."
          choices={levelChoices(outcome.levels)}
          value={outcome.reference}
          onChange={(reference) => choose([outcome.name], { reference })}
        />
      )}
    </div>
  );
}

export function QuestionForm({ study }: { study: Study }) {
  const { columns, question, plan, fitting: job, revise: set } = study;
  const submit = (event: Event) => {
    event.preventDefault();
    study.run();
  };
  const choice = modelChoice(columns, question);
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
      {question.task === "glm" && <Outcome study={study} />}
      {choice && <p class="aside">{choice}</p>}
      <div>
        {question.task === "glm" && (
          <Fold title="Confounders and reference levels">
            <Roles predictors={variables(columns, question)} study={study} />
          </Fold>
        )}
        <Advanced study={study} />
      </div>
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
