import type { Warning } from "gems-wasm";
import { useState } from "preact/hooks";
import { ask } from "../../desk/client.ts";
import { jsonFile, stemOf } from "../../files/save.ts";
import { type Answer, type Checks, toSaved } from "../../state/analysis.ts";
import { links, terms } from "../../state/findings.ts";
import type { Look } from "../../state/look.ts";
import { Download } from "../common/download.tsx";
import { unsaid, Warnings } from "../common/warnings.tsx";
import { ReportDownloads } from "./report.tsx";

/** The header of a table with no link to take it from. */
const LINK_COLUMNS = ["source", "target", "partialCorrelation", "precision"];

const CHECK_TITLES: [keyof Checks, string][] = [
  ["stability", "Stability"],
  ["cases", "Stability of centrality"],
  ["comparison", "Comparison"],
];

export function Downloads({ answer, look }: { answer: Answer; look: Look }) {
  const { result, reading, validationFile } = answer;
  const [warnings, setWarnings] = useState<Warning[]>([]);
  const network = result.kind === "ggm";
  const stem = stemOf(reading.recipe.source);
  const name = `${stem}-${network ? "network" : "regression"}`;

  const makeTable = () => {
    const found = network ? links(answer) : terms(answer);
    return ask("csv", {}, found, found.length > 0 ? undefined : LINK_COLUMNS);
  };
  const makeFilled = async (signal: AbortSignal) => {
    const filled = await ask("fill", { signal }, reading.recipe, result);
    setWarnings(unsaid(filled.warnings, reading.warnings, result.warnings));
    return filled.file;
  };
  return (
    <div class="tight">
      <h4>Download</h4>
      <div class="row">
        <ReportDownloads findings={answer} look={look} stem={stem} />
      </div>
      <p class="small">
        The report has a methods paragraph and the tables for a paper, with every check that you have run. Open it in a
        browser to print it, or to copy from it into a word processor.
      </p>
      <div class="row">
        <Download title={network ? "Links" : "Coefficients"} name={`${name}.csv`} make={makeTable} />
        <Download title="Full result" name={`${name}.json`} make={() => jsonFile(toSaved(answer))} />
        {CHECK_TITLES.map(([key, title]) => {
          const check = answer[key];
          return (
            check && <Download key={key} title={title} name={`${stem}-${key}.json`} make={() => jsonFile(check)} />
          );
        })}
        {validationFile && (
          <Download title="Cross-validation" name={`${stem}-validation.json`} make={() => validationFile} />
        )}
        <Download title="Filled-in table" name={`${stem}-filled.csv`} make={makeFilled} />
      </div>
      <p class="small">
        The full result is the saved model: drop it on this page another day to{" "}
        {network ? "see it again" : "score new rows"}. The filled-in table has a best guess in each hole of the columns
        analysed. Tests run on it would take those guesses for facts.
        {!network && result.family !== "gaussian" && " Downloaded coefficients are the logarithms of the ratios shown."}
      </p>
      <Warnings warnings={warnings} />
    </div>
  );
}
