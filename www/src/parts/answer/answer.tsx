import { tracePlot } from "gems-wasm/plot";
import { useCallback, useRef, useState } from "preact/hooks";
import { drawAnswer } from "../../files/drawing.ts";
import type { Answer } from "../../state/analysis.ts";
import { assumptions, headline, howToRead, methodSummary } from "../../wording/answer.ts";
import { mention, whole } from "../../wording/format.ts";
import { Fold, Headline, Meter, Warnings } from "../common/basics.tsx";
import { Options } from "../common/fields.tsx";
import { Plot } from "../common/plot.tsx";
import { Downloads } from "./downloads.tsx";
import { Repeat } from "./repeat.tsx";
import { LinkTable, TermTable, VariableTable } from "./result-tables.tsx";
import { StabilityCheck } from "./stability.tsx";

interface Props {
  answer: Answer;
  /** Whether the table or the question has changed since. */
  stale: boolean;
  onChange(answer: Answer): void;
}

function RowsUsed({ answer: { result, rows, completeRows } }: Pick<Props, "answer">) {
  return (
    <p class="rows-used">
      <span>Rows used here</span> <b>{whole(result.n)}</b>
      <Meter share={result.n / rows.length} />
      <span>If incomplete rows were dropped</span> <b>{whole(completeRows)}</b>
      <Meter share={completeRows / rows.length} />
    </p>
  );
}

export function AnswerView({ answer, stale, onChange }: Props) {
  const { result, reading } = answer;
  const [focus, setFocus] = useState<string>();
  const shownWidth = useRef(0);
  const draw = useCallback(
    (width: number) => {
      shownWidth.current = width;
      return drawAnswer(answer, width, focus);
    },
    [answer, focus],
  );
  // The saved plot is the one on the page, unless that was squeezed onto a phone.
  const drawSaved = () => drawAnswer(answer, shownWidth.current >= 560 ? shownWidth.current : 800, focus);
  const drawTrace = useCallback((width: number) => tracePlot(result, { width }), [result]);
  const seen = new Set(reading.warnings.map((warning) => warning.message));
  const found = (result.kind === "ggm" ? result.edges : result.selected).length > 0;
  const linked = result.kind === "ggm" ? result.nodes.filter((node) => node.degree > 0) : [];
  const pick = (node: number | undefined) => {
    const name = result.kind === "ggm" && node !== undefined ? result.nodes[node].name : undefined;
    setFocus(name === focus ? undefined : name);
  };
  return (
    <>
      {stale && (
        <p class="notice" role="status">
          The table or the question has changed since this answer. Run it again to bring it up to date.
        </p>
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
      <Warnings warnings={result.warnings.filter((warning) => !seen.has(warning.message))} />
      {found && (
        <div class="sheet">
          {linked.length > 0 && (
            <div class="sheet-head row">
              <label for="focus">Show the links of</label>
              <select
                id="focus"
                value={focus ?? ""}
                onChange={(event) => setFocus(event.currentTarget.value || undefined)}
              >
                <Options
                  choices={[["", "all variables"], ...linked.map(({ name }) => [name, mention(name)] as const)]}
                />
              </select>
            </div>
          )}
          <Plot draw={draw} onPick={pick} />
        </div>
      )}
      <StabilityCheck answer={answer} onChange={onChange} />
      {result.kind === "ggm" ? (
        found && <LinkTable answer={answer} focus={focus} />
      ) : (
        <TermTable answer={answer} fit={result} />
      )}
      <div>
        {result.kind === "ggm" && (
          <Fold title="Figures for each variable">
            <VariableTable network={result} />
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
      <Downloads answer={answer} draw={drawSaved} />
      <Repeat answer={answer} />
    </>
  );
}
