import { impute, type Warning } from "gems-wasm";
import { useState } from "preact/hooks";
import { svgFile } from "../../files/drawing.ts";
import { csvFile, derivedFile, save } from "../../files/save.ts";
import type { Answer } from "../../state/analysis.ts";
import { links, terms } from "../../state/findings.ts";
import { useJob } from "../../state/job.ts";
import { Fault, Warnings } from "../common/basics.tsx";

/** The header of a table with no link to take it from. */
const LINK_COLUMNS = ["source", "target", "partialCorrelation", "precision"];

export function Downloads({ answer, draw }: { answer: Answer; draw(): SVGSVGElement }) {
  const { result, rows, stability } = answer;
  const [warnings, setWarnings] = useState<Warning[]>([]);
  const filling = useJob();
  const network = result.kind === "ggm";
  const name = network ? "network" : "regression";

  const savePlot = () => save(derivedFile(answer, `${name}.svg`, "image/svg+xml", svgFile(draw())));
  const saveTable = () => {
    const found = network ? links(answer) : terms(answer);
    save(csvFile(answer, name, found, found.length > 0 ? undefined : LINK_COLUMNS));
  };
  const saveJson = (title: string, value: object) =>
    save(derivedFile(answer, `${title}.json`, "application/json", `${JSON.stringify(value, null, 2)}\n`));
  const saveFilled = () =>
    filling.start(
      (signal) => impute(result, rows, { signal }),
      (filled) => {
        const seen = new Set([...answer.reading.warnings, ...result.warnings].map((warning) => warning.message));
        setWarnings(filled.warnings.filter((warning) => !seen.has(warning.message)));
        save(csvFile(answer, "filled", filled, rows.columns));
      },
    );
  return (
    <div class="tight">
      <h4>Download</h4>
      <div class="row">
        <button type="button" onClick={savePlot}>
          Plot <span class="small">SVG</span>
        </button>
        <button type="button" onClick={saveTable}>
          {network ? "Links" : "Coefficients"} <span class="small">CSV</span>
        </button>
        <button type="button" onClick={() => saveJson(name, result)}>
          Full result <span class="small">JSON</span>
        </button>
        {stability && (
          <button type="button" onClick={() => saveJson("stability", stability)}>
            Stability <span class="small">JSON</span>
          </button>
        )}
        <button type="button" onClick={saveFilled}>
          {filling.running ? "Filling in…" : "Filled-in table"} <span class="small">CSV</span>
        </button>
      </div>
      <p class="small">
        The filled-in table has a best guess in each hole of the columns analysed. Tests run on it would take those
        guesses for facts.
        {!network && result.family !== "gaussian" && " Downloaded coefficients are the logarithms of the ratios shown."}
      </p>
      <Fault title="The table could not be filled in" message={filling.error} />
      <Warnings warnings={warnings} />
    </div>
  );
}
