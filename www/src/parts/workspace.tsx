import { useLayoutEffect } from "preact/hooks";
import type { Reading } from "../desk/profile.ts";
import { StudyContext, useStudy } from "../state/study.ts";
import { headline } from "../wording/answer.ts";
import { AnswerView } from "./answer/answer.tsx";
import { Step } from "./common/basics.tsx";
import { SelectField } from "./common/fields.tsx";
import { QuestionForm } from "./question/question.tsx";
import { TableView } from "./table/table.tsx";

interface Props {
  first: Reading;
  /** Told whether closing the table would lose anything. */
  onWork(worked: boolean): void;
  onClose(): void;
}

/** The three steps for one file. */
export function Workspace({ first, onWork, onClose }: Props) {
  const study = useStudy(first);
  const { answers, shown, worked } = study;
  useLayoutEffect(() => {
    onWork(worked);
    return () => onWork(false);
  }, [worked, onWork]);
  return (
    <StudyContext.Provider value={study}>
      {study.preparing.running && (
        <p class="toast" role="status">
          Reading the table again…
        </p>
      )}
      <Step number={1} title="Your table">
        <TableView study={study} onClose={onClose} />
      </Step>
      <Step number={2} title="Your question">
        <QuestionForm study={study} />
      </Step>
      {answers.length > 0 && (
        <Step number={3} title="The answer">
          {answers.length > 1 && (
            <SelectField
              label="Answers so far"
              choices={answers.map(({ result }, i) => [String(i), `${i + 1}. ${headline(result)}`])}
              value={String(shown)}
              onChange={(value) => study.show(Number(value))}
            />
          )}
          <AnswerView
            key={shown}
            answer={answers[shown]}
            study={study}
            onChecked={(checks) => study.addChecks(shown, checks)}
          />
        </Step>
      )}
    </StudyContext.Provider>
  );
}
