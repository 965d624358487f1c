import type { Warning } from "gems-wasm";
import { useCallback } from "preact/hooks";
import { ask } from "../../desk/client.ts";
import type { Column } from "../../state/columns.ts";
import type { Study } from "../../state/study.ts";
import { count, formatShare, listNames, mention, whole } from "../../wording/format.ts";
import { preparationSentences } from "../../wording/preparation.ts";
import { Fault, Fold, Headline } from "../common/basics.tsx";
import { Plot } from "../common/plot.tsx";
import { Warnings } from "../common/warnings.tsx";
import { ColumnList } from "./column-list.tsx";
import { ReadingOptions, SharedCodes } from "./reading-options.tsx";
import { RowFilterForm, RowFilterList } from "./row-filters.tsx";

/** What the page itself sets aside or changes, in the manner of the package's warnings. */
function columnWarnings(columns: Column[]): Warning[] {
  return columns.flatMap(({ name, doubt, used, lost }) => {
    const note = (code: string, text: string) => [
      { code, columns: [name], message: `Column "${mention(name)}" ${text}` },
    ];
    if (doubt && !used) return note("unusable_column", `is left out. ${doubt}`);
    return lost > 0
      ? note("stray_text", `is taken as numbers, which makes ${count(lost, "other value")} missing.`)
      : [];
  });
}

function sizeSentence({ reading: { rows, rowsRead }, columns }: Study): string {
  const holes = columns.reduce((sum, column) => sum + column.description.missing, 0);
  const size = `${rows < rowsRead ? `${whole(rows)} of ` : ""}${count(Math.max(rows, rowsRead), "row")} and ${count(columns.length, "column")}`;
  const share = formatShare(holes / rows / columns.length);
  return `${size}, with ${holes === 0 ? "no missing values" : `${count(holes, "missing value")} (${share})`}.`;
}

export function TableView({ study, onClose }: { study: Study; onClose(): void }) {
  const { reading, recipe, columns, preparing, prepare } = study;
  const { source } = recipe;
  const leftOut = columns.filter((column) => !column.used).map((column) => column.name);
  const changed = preparationSentences({ ...recipe, codes: { ...recipe.codes, everywhere: [] }, filters: [] });
  const drawHoles = useCallback(
    (width: number, signal: AbortSignal) => ask("drawHoles", { signal }, reading.recipe, width),
    [reading],
  );
  return (
    <>
      <div class="tight">
        <div class="row spread">
          <Headline>{source.example?.title ?? mention(source.file.name, 100)}</Headline>
          <button type="button" class="plain" onClick={onClose}>
            Use another table
          </button>
        </div>
        <p>
          {sizeSentence(study)} {source.example?.about}
        </p>
        {source.example && (
          <p class="small">
            Data: {source.example.by} {source.example.from}
          </p>
        )}
      </div>
      <Fault title="The table could not be changed" message={preparing.error}>
        <button type="button" class="plain" onClick={() => prepare(reading.recipe)}>
          Undo this change
        </button>
      </Fault>
      <Warnings warnings={[...reading.warnings, ...columnWarnings(columns)]} />
      <div class="tight">
        <ColumnList study={study} />
        <p class="small" role="status">
          {leftOut.length === 0
            ? "Every column is in use. Untick any that you want to leave out."
            : `${whole(columns.length - leftOut.length)} in use. Left out: ${listNames(leftOut)}.`}{" "}
          {changed.join(" ")}
        </p>
        <RowFilterList study={study} />
      </div>
      <SharedCodes recipe={recipe} onChange={prepare} />
      <div>
        <Fold title="See where the holes are">
          <div class="sheet">
            <Plot draw={drawHoles} />
          </div>
        </Fold>
        <Fold title="Leave out some rows">
          <RowFilterForm study={study} />
        </Fold>
        <ReadingOptions recipe={recipe} onChange={prepare} />
      </div>
    </>
  );
}
