import { useCallback, useState } from "preact/hooks";
import { ask } from "../../desk/client.ts";
import { stemOf } from "../../files/save.ts";
import { type Answer, type Checks, toSaved } from "../../state/analysis.ts";
import { labelsOf } from "../../state/look.ts";
import type { Source } from "../../state/source.ts";
import type { Study } from "../../state/study.ts";
import { assumptions, headline, howToRead, methodSummary } from "../../wording/answer.ts";
import { answerCode } from "../../wording/code.ts";
import { mention, whole } from "../../wording/format.ts";
import { ComparisonCheck } from "../checks/comparison.tsx";
import { CasesCheck, StabilityCheck } from "../checks/stability.tsx";
import { ValidationCheck } from "../checks/validation.tsx";
import { Fold, Headline, Meter } from "../common/basics.tsx";
import { Plot } from "../common/plot.tsx";
import { Repeat } from "../common/repeat.tsx";
import { unsaid, Warnings } from "../common/warnings.tsx";
import { Scoring } from "../saved/scoring.tsx";
import { Downloads } from "./downloads.tsx";
import { ResultView } from "./result.tsx";

interface Props {
  answer: Answer;
  study: Study;
  onChecked(checks: Checks): void;
}

function RowsUsed({ answer: { result, reading, complete } }: Pick<Props, "answer">) {
  const { rows, without } = complete;
  // One sparse column can make dropping rows look far worse than anyone who dropped them would let it be.
  const decisive = without && without.rows - rows >= Math.max(rows / 2, reading.rows / 10);
  const bars: [string, number][] = [
    ["Rows used here", result.n],
    ["If incomplete rows were dropped", rows],
  ];
  if (decisive) bars.push([`The same, without “${mention(without.name, 24)}”`, without.rows]);
  return (
    <p class="rows-used">
      {bars.map(([label, number]) => (
        <>
          <span>{label}</span> <b>{whole(number)}</b>
          <Meter share={number / reading.rows} />
        </>
      ))}
    </p>
  );
}

function NewRows({ answer }: Pick<Props, "answer">) {
  const [source, setSource] = useState<Source>();
  return (
    <Scoring
      saved={toSaved(answer)}
      savedName={`${stemOf(answer.reading.recipe.source)}-regression.json`}
      source={source}
      onSource={async (given) => setSource(await given)}
    />
  );
}

export function AnswerView({ answer, study, onChecked }: Props) {
  const { result, reading, plan } = answer;
  const { source } = reading.recipe;
  const { look } = study;
  const stem = stemOf(source);
  const checking = { answer, look, stem, onChecked };
  const drawTrace = useCallback(
    (width: number, signal: AbortSignal) => ask("draw", { signal }, { plot: "tracePlot", of: result }, width),
    [result],
  );
  const stale = JSON.stringify([reading.steps, plan]) !== JSON.stringify([study.reading.steps, study.plan]);
  return (
    <>
      {stale && (
        <div class="notice row spread" role="status">
          The table or the question has changed since this answer.
          <button type="button" disabled={study.fitting.running} onClick={study.run}>
            {study.fitting.running ? "Searching…" : "Run it again"}
          </button>
        </div>
      )}
      <div class="tight">
        <Headline>{headline(result)}</Headline>
        <div class="reading">
          <div class="prose">
            <p>{howToRead(result)}</p>
            <p class="soft">{assumptions(result)}</p>
          </div>
          <RowsUsed answer={answer} />
        </div>
      </div>
      <Warnings warnings={unsaid(result.warnings, reading.warnings)} />
      <ResultView findings={answer} look={look} onLook={study.setLook} stem={stem} />
      <div>
        {result.kind === "glm" && (
          <Fold title="Score new rows">
            <NewRows answer={answer} />
          </Fold>
        )}
        <Fold title="How the search went">
          <div class="tight">
            <p>{methodSummary(result)}</p>
            <div class="sheet">
              <Plot draw={drawTrace} />
            </div>
          </div>
        </Fold>
      </div>
      {result.kind === "glm" && <ValidationCheck {...checking} fit={result} />}
      <StabilityCheck {...checking} />
      {result.kind === "ggm" && result.edges.length > 0 && <CasesCheck {...checking} network={result} />}
      {result.kind === "ggm" && <ComparisonCheck {...checking} network={result} />}
      <Downloads answer={answer} look={look} />
      <Repeat code={answerCode(answer, labelsOf(answer, look), `${stem}-report.md`)} source={source} />
    </>
  );
}
