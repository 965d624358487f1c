import type { Network } from "gems-wasm";
import { useMemo } from "preact/hooks";
import { ask } from "../../desk/client.ts";
import { casesFigure, rangesFigure } from "../../state/figures.ts";
import { casesVerdict, stabilityVerdict } from "../../wording/checks.ts";
import { count } from "../../wording/format.ts";
import { Fold } from "../common/basics.tsx";
import { FigureView } from "../common/plot.tsx";
import { CheckForm, type CheckProps } from "./check.tsx";

export function StabilityCheck(props: CheckProps) {
  const { answer, look, stem } = props;
  const { result, reading, stability } = answer;
  const selects = result.kind === "ggm" || result.options.select;
  const ranges = useMemo(() => rangesFigure(answer, look), [stability, look.described]);
  return (
    <CheckForm
      {...props}
      question="Would other data give the same answer?"
      about={`Repeat the whole analysis on rows drawn at random from your table, and see ${selects ? "how often each finding comes back" : "how far the estimates move"}.`}
      verdict={stability && stabilityVerdict(answer, stability)}
      warnings={stability?.warnings}
      actions={["Check stability", "Check again"]}
      effort={{ label: "Resamples", sizes: [20, 100, 200, 1000], first: 100, name: (size) => count(size, "resample") }}
      run={async (control, resamples) => ({
        stability: await ask("resample", control, reading.recipe, result, resamples),
      })}
    >
      {ranges && (
        <Fold title="See the range of each link">
          <FigureView figure={ranges} stem={stem} />
        </Fold>
      )}
    </CheckForm>
  );
}

export function CasesCheck(props: CheckProps & { network: Network }) {
  const { answer, network, stem } = props;
  const { cases } = answer;
  const figure = useMemo(() => casesFigure(answer), [cases]);
  return (
    <CheckForm
      {...props}
      question="Can the order of the centralities be trusted?"
      about="Drop more and more rows at random, and see how long the order lasts. This gives the CS coefficient that reviewers ask for."
      verdict={cases && casesVerdict(cases)}
      warnings={cases?.warnings}
      actions={["Check centrality", "Check centrality again"]}
      effort={{
        label: "Subsamples",
        sizes: [50, 200, 500, 1000],
        first: 200,
        name: (size) => count(size, "subsample"),
      }}
      run={async (control, resamples) => ({
        cases: await ask("dropCases", control, answer.reading.recipe, network, resamples),
      })}
    >
      {figure && <FigureView figure={figure} stem={stem} />}
    </CheckForm>
  );
}
