import type { ResampleProgress, Warning } from "gems-wasm";
import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import type { Control } from "../../desk/protocol.ts";
import type { Answer, Checks } from "../../state/analysis.ts";
import { useJob } from "../../state/job.ts";
import type { Look } from "../../state/look.ts";
import { whole } from "../../wording/format.ts";
import { Options } from "../common/fields.tsx";
import { Runner } from "../common/runner.tsx";
import { unsaid, Warnings } from "../common/warnings.tsx";

export interface CheckProps {
  answer: Answer;
  look: Look;
  /** The start of its files' names. */
  stem: string;
  onChecked(checks: Checks): void;
}

interface Props extends CheckProps {
  question: string;
  /** What the check does, until there is a verdict. */
  about: string;
  verdict: string | undefined;
  warnings: Warning[] | undefined;
  /** The button's label the first time, and after. */
  actions: [first: string, again: string];
  /** How much work may be asked for. */
  effort: { label: string; sizes: number[]; first: number; name(size: number): string };
  run(control: Control<ResampleProgress<string>>, size: number): Promise<Checks>;
  /** Shown beside the button. */
  settings?: ComponentChildren;
  /** What was found. */
  children?: ComponentChildren;
}

/** A question about an answer, with the button that answers it by fitting again. */
export function CheckForm(props: Props) {
  const { answer, question, about, verdict, warnings = [], actions, effort, run, onChecked } = props;
  const [size, setSize] = useState(effort.first);
  const job = useJob<ResampleProgress<string>>();
  const id = useId();
  const submit = (event: Event) => {
    event.preventDefault();
    job.start((signal, onProgress) => run({ signal, onProgress }, size), onChecked);
  };
  const { iteration = 0, total = size } = job.progress ?? {};
  return (
    <form class="tight" aria-labelledby={id} onSubmit={submit}>
      <h4 id={id}>{question}</h4>
      <p role="status" class={verdict ? undefined : "soft"}>
        {verdict ?? about}
      </p>
      <Runner
        job={job}
        action={actions[verdict ? 1 : 0]}
        activity="Fitting again"
        detail={`${whole(iteration)} of ${whole(total)}`}
        share={iteration / total}
        failure="This could not be checked"
      >
        {props.settings}
        <select aria-label={effort.label} value={size} onChange={(event) => setSize(Number(event.currentTarget.value))}>
          <Options choices={effort.sizes.map((each) => [String(each), effort.name(each)])} />
        </select>
      </Runner>
      <Warnings warnings={unsaid(warnings, answer.reading.warnings, answer.result.warnings)} />
      {props.children}
    </form>
  );
}
