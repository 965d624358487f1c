import type { Progress, ReadOptions } from "gems-wasm";
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type Answer, analyse } from "../state/analysis.ts";
import { applyChoices, type Choice, type Choices, profileColumns } from "../state/columns.ts";
import { useJob } from "../state/job.ts";
import { blankQuestion, makePlan, type Plan, type Question } from "../state/plan.ts";
import type { Reading } from "../state/source.ts";
import { AnswerView } from "./answer/answer.tsx";
import { Step } from "./common/basics.tsx";
import { QuestionForm } from "./question/question.tsx";
import { TableView } from "./table/table.tsx";

interface Props {
  reading: Reading;
  fault: ComponentChildren;
  readingOptions: ComponentChildren;
  onReread(options: ReadOptions): void;
  onClose(): void;
}

/** The three steps for one file. Choices about its columns survive reading it again with other options. */
export function Workspace({ reading, ...table }: Props) {
  const { response = "", leftOut = [] } = reading.source.example ?? {};
  const [choices, setChoices] = useState<Choices>(new Map(leftOut.map((name) => [name, { used: false }])));
  const [question, setQuestion] = useState<Question>({ ...blankQuestion, response, task: response ? "glm" : "ggm" });
  const [answer, setAnswer] = useState<Answer>();
  const job = useJob<Progress>();

  const profiles = useMemo(() => profileColumns(reading), [reading]);
  const columns = useMemo(() => applyChoices(profiles, choices), [profiles, choices]);
  const plan = useMemo(() => makePlan(columns, question), [columns, question]);

  const choose = (names: string[], choice: Choice) =>
    setChoices(new Map([...choices, ...names.map((name) => [name, { ...choices.get(name), ...choice }] as const)]));
  const run = (ready: Plan) => {
    setAnswer(undefined);
    job.start((signal, onProgress) => analyse(reading, ready, { signal, onProgress }), setAnswer);
  };
  return (
    <>
      <Step number={1} title="Your table">
        <TableView reading={reading} columns={columns} onChoose={choose} {...table} />
      </Step>
      <Step number={2} title="Your question">
        <QuestionForm columns={columns} question={question} plan={plan} job={job} onChange={setQuestion} onRun={run} />
      </Step>
      {answer && (
        <Step number={3} title="The answer">
          <AnswerView
            answer={answer}
            stale={answer.reading !== reading || JSON.stringify(answer.plan) !== JSON.stringify(plan)}
            onChange={setAnswer}
          />
        </Step>
      )}
    </>
  );
}
