import type { BootstrapProgress } from "gems-wasm";
import { useMemo, useState } from "preact/hooks";
import { stemOf } from "../../files/save.ts";
import { type Answer, type Checks, checkStability } from "../../state/analysis.ts";
import { rangesFigure } from "../../state/figures.ts";
import { useJob } from "../../state/job.ts";
import type { Look } from "../../state/look.ts";
import { stabilityVerdict } from "../../wording/checks.ts";
import { count, whole } from "../../wording/format.ts";
import { Fold } from "../common/basics.tsx";
import { Options } from "../common/fields.tsx";
import { FigureView } from "../common/plot.tsx";
import { Runner } from "../common/runner.tsx";
import { Warnings } from "../common/warnings.tsx";

interface Props {
  answer: Answer;
  look: Look;
  onChecked(checks: Checks): void;
}

const RESAMPLES = [20, 100, 200, 1000];

export function StabilityCheck({ answer, look, onChecked }: Props) {
  const { stability } = answer;
  const [resamples, setResamples] = useState(100);
  const job = useJob<BootstrapProgress>();
  const submit = (event: Event) => {
    event.preventDefault();
    job.start((signal, onProgress) => checkStability(answer, resamples, { signal, onProgress }), onChecked);
  };
  const selects = answer.result.kind === "ggm" || answer.result.options.select;
  const ranges = useMemo(() => rangesFigure(answer, look), [stability, look.described]);
  const done = job.progress?.iteration ?? 0;
  return (
    <form class="tight" onSubmit={submit}>
      <h4>Would other data give the same answer?</h4>
      <p role="status" class={stability ? undefined : "soft"}>
        {stability
          ? stabilityVerdict(answer, stability)
          : `Repeat the whole analysis on rows drawn at random from your table, and see ${selects ? "how often each finding comes back" : "how far the estimates move"}.`}
      </p>
      <Warnings warnings={stability?.warnings ?? []} />
      {ranges && (
        <Fold title="See the range of each link">
          <FigureView figure={ranges} stem={stemOf(answer.reading.recipe.source)} />
        </Fold>
      )}
      <Runner
        job={job}
        action={stability ? "Check again" : "Check stability"}
        activity="Resampling"
        detail={`${whole(done)} of ${whole(resamples)}`}
        share={done / resamples}
        failure="Stability could not be checked"
      >
        <select
          aria-label="Resamples"
          value={resamples}
          onChange={(event) => setResamples(Number(event.currentTarget.value))}
        >
          <Options choices={RESAMPLES.map((number) => [String(number), count(number, "resample")])} />
        </select>
      </Runner>
    </form>
  );
}
