import type { BootstrapProgress } from "gems-wasm";
import { useState } from "preact/hooks";
import { type Answer, checkStability } from "../../state/analysis.ts";
import { candidates } from "../../state/findings.ts";
import { useJob } from "../../state/job.ts";
import { count, mention, percent, whole } from "../../wording/format.ts";
import { Warnings } from "../common/basics.tsx";
import { Options } from "../common/fields.tsx";
import { Runner } from "../common/runner.tsx";

interface Props {
  answer: Answer;
  onChange(answer: Answer): void;
}

const RESAMPLES = [20, 100, 200, 1000];
const MOST_NAMED = 5;

function verdict(answer: Answer, { resamples, failed }: NonNullable<Answer["stability"]>): string {
  const all = candidates(answer);
  const selected = all.filter((candidate) => candidate.selected);
  const firm = selected.filter((candidate) => candidate.inclusion >= 0.9).length;
  const weak = selected.filter((candidate) => candidate.inclusion < 0.5).length;
  const missed = all
    .filter((candidate) => !candidate.selected && candidate.inclusion >= 0.5)
    .sort((a, b) => b.inclusion - a.inclusion)
    .map(({ names, inclusion }) => `${names.map((name) => mention(name, 32)).join(" with ")} (${percent(inclusion)})`);
  const more = missed.length > MOST_NAMED ? ` and ${whole(missed.length - MOST_NAMED)} more` : "";
  const noun = answer.result.kind === "ggm" ? "link" : "predictor";
  const tries = count(resamples - failed, "resample");
  const some = (number: number) => (number === 0 ? "none" : whole(number));
  return [
    selected.length > 0 &&
      `Of ${count(selected.length, noun)}, ${some(firm)} came back in at least 90% of ${tries}, and ${some(weak)} in fewer than half.`,
    missed.length > 0
      ? `Not in the answer, yet selected at least half the time: ${missed.slice(0, MOST_NAMED).join(", ")}${more}.`
      : `No ${selected.length > 0 ? "other " : ""}${noun} was selected in even half of the resamples.`,
    failed > 0 && `${count(failed, "resample")} of ${whole(resamples)} could not be fitted.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function StabilityCheck({ answer, onChange }: Props) {
  const { stability } = answer;
  const [resamples, setResamples] = useState(100);
  const job = useJob<BootstrapProgress>();
  const submit = (event: Event) => {
    event.preventDefault();
    job.start((signal, onProgress) => checkStability(answer, { resamples, signal, onProgress }), onChange);
  };
  const done = job.progress?.iteration ?? 0;
  return (
    <form class="tight" onSubmit={submit}>
      <h4>Would other data give the same answer?</h4>
      <p role="status" class={stability ? undefined : "soft"}>
        {stability
          ? verdict(answer, stability)
          : "Repeat the whole search on rows drawn at random from your table, and see how often each finding comes back."}
      </p>
      <Warnings warnings={stability?.warnings ?? []} />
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
