import type { Warning } from "gems-wasm";
import { useState } from "preact/hooks";
import { ask } from "../../desk/client.ts";
import { jsonFile, stemOf } from "../../files/save.ts";
import { type Answer, toSaved } from "../../state/analysis.ts";
import { links, terms } from "../../state/findings.ts";
import { Download } from "../common/download.tsx";
import { unsaid, Warnings } from "../common/warnings.tsx";

/** The header of a table with no link to take it from. */
const LINK_COLUMNS = ["source", "target", "partialCorrelation", "precision"];

export function Downloads({ answer }: { answer: Answer }) {
  const { result, reading, stability } = answer;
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
        <Download title={network ? "Links" : "Coefficients"} name={`${name}.csv`} make={makeTable} />
        <Download title="Full result" name={`${name}.json`} make={() => jsonFile(toSaved(answer))} />
        {stability && <Download title="Stability" name={`${stem}-stability.json`} make={() => jsonFile(stability)} />}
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
