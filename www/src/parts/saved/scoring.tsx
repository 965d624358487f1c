import { useLayoutEffect, useState } from "preact/hooks";
import { ask } from "../../desk/client.ts";
import type { Saved } from "../../desk/saved.ts";
import type { ScoredRow, Scores } from "../../desk/scores.ts";
import { stemOf } from "../../files/save.ts";
import { useJob } from "../../state/job.ts";
import { plainRecipe, type Recipe } from "../../state/recipe.ts";
import type { Source } from "../../state/source.ts";
import { StudyContext } from "../../state/study.ts";
import { scoresCode } from "../../wording/code.ts";
import { count, formatCorrelation, formatNumber, listNames, mention, whole } from "../../wording/format.ts";
import { Fault, Fold, useArrival } from "../common/basics.tsx";
import { Download } from "../common/download.tsx";
import { Repeat } from "../common/repeat.tsx";
import { type Heading, SortableTable } from "../common/sortable.tsx";
import { Warnings } from "../common/warnings.tsx";
import { Chooser } from "../table/chooser.tsx";
import { ReadingOptions, SharedCodes } from "../table/reading-options.tsx";

interface Props {
  saved: Saved;
  /** The name of the file that holds the result. */
  savedName: string;
  source: Source | undefined;
  onSource(source: Source | Promise<Source>): void;
}

function ScoresView({ scores, savedName }: { scores: Scores; savedName: string }) {
  const { rows, incomplete, titles, shown, firstColumn } = scores;
  const { source } = scores.recipe;
  const heading = useArrival<HTMLHeadingElement>();
  const scored = titles.length > 0;
  const headings: Heading<ScoredRow>[] = [
    { title: "Row", value: (row) => `${row.number} (${mention(firstColumn, 20)}: ${mention(row.label, 30) || "–"})` },
    ...titles.map((title, k) => ({
      title,
      value: (row: ScoredRow) => row.scores[k],
      show: title.startsWith("Probability") ? formatCorrelation : formatNumber,
    })),
    { title: "Lacks", value: (row) => listNames(row.holes, 4) },
  ];
  return (
    <div class="tight">
      <h3 ref={heading} tabIndex={-1}>
        {count(rows, "row")} of {mention(source.file.name)} {scored ? "scored" : "filled in"}
      </h3>
      <p>
        {incomplete === 0
          ? "No row lacks any of the model’s columns."
          : `${whole(incomplete)} of them ${incomplete === 1 ? "lacks" : "lack"} some of the model’s columns. ${scored ? "Their scores average over what the missing values could be, given the rest of the row." : "Each hole has a best guess, given the rest of its row."}`}
        {scored && shown.length < rows && ` The first ${whole(shown.length)} are listed, and the download has all.`}
      </p>
      <Warnings warnings={scores.warnings} />
      {scored && <SortableTable label="Scores" noun="row" headings={headings} rows={shown} />}
      <div class="row">
        <Download
          title={scored ? "Scored rows" : "Filled-in rows"}
          name={`${stemOf(source)}-${scored ? "scored" : "filled"}.csv`}
          make={() => scores.file}
        />
      </div>
      <Fold title="The code for these rows">
        <Repeat code={scoresCode(scores, savedName)} source={source} />
      </Fold>
    </div>
  );
}

/** Uses a result on the rows of another file, prepared as those of the fit were. */
export function Scoring({ saved, savedName, source, onSource }: Props) {
  const [recipe, setRecipe] = useState<Recipe>();
  const [scores, setScores] = useState<Scores>();
  const job = useJob();
  const score = (next: Recipe) => {
    setRecipe(next);
    job.start((signal) => ask("score", { signal }, next, saved), setScores);
  };
  useLayoutEffect(() => {
    // Every new row is scored, also those of a kind that the fit left out.
    if (source) score({ ...plainRecipe(source), ...saved.preparation, filters: [] });
  }, [source]);
  return (
    // Remedies would change the table of the fit, and not this one.
    <StudyContext.Provider value={undefined}>
      <div class="stack">
        <Chooser onSource={onSource} busy={job.running}>
          A table with the same column names, to be {saved.kind === "glm" ? "scored" : "filled in"}. It may have holes.
          {saved.preparation && " The same missing codes, recoding and logarithms are applied to it."}
        </Chooser>
        <Fault title="These rows could not be used" message={job.error} />
        {scores && <ScoresView key={scores.recipe.source.id} scores={scores} savedName={savedName} />}
        {recipe && <SharedCodes recipe={recipe} onChange={score} />}
        {recipe && <ReadingOptions recipe={recipe} onChange={score} />}
      </div>
    </StudyContext.Provider>
  );
}
