import type { ReportOptions, Warning } from "gems-wasm";
import { ask } from "../desk/client.ts";
import type { Picture } from "../desk/report.ts";
import type { Findings } from "../state/analysis.ts";
import { allFigures, SAVED_WIDTH } from "../state/figures.ts";
import { type Look, labelsOf } from "../state/look.ts";
import { forPage } from "../wording/advice.ts";
import { reportTitle } from "../wording/answer.ts";
import { preparationSentences } from "../wording/preparation.ts";
import { pngFile } from "./pictures.ts";

/** The report's reader has the page at hand, and not the package. */
function reworded<T extends { warnings: Warning[] }>(source: T): T {
  return { ...source, warnings: source.warnings.map((each) => ({ ...each, message: forPage(each.message) })) };
}

function contents(findings: Findings, look: Look) {
  const { result, stability, cases, comparison, validation, preparation } = findings;
  const options: ReportOptions = {
    bootstrap: [stability, cases].flatMap((check) => (check ? [reworded(check)] : [])),
    comparison: comparison && reworded(comparison),
    validation: validation && reworded(validation),
    labels: labelsOf(findings, look),
  };
  return [reworded(result), options, preparation ? preparationSentences(preparation) : []] as const;
}

export function markdownReport(findings: Findings, look: Look, signal: AbortSignal): Promise<Blob> {
  return ask("reportMarkdown", { signal }, ...contents(findings, look));
}

export async function htmlReport(findings: Findings, look: Look, signal: AbortSignal): Promise<Blob> {
  const pictures: Picture[] = [];
  for (const { caption, drawing, width = SAVED_WIDTH } of allFigures(findings, look)) {
    pictures.push({ caption, width, png: await pngFile(await ask("draw", { signal }, drawing, width)) });
  }
  return ask("reportPage", { signal }, ...contents(findings, look), { title: reportTitle(findings.result), pictures });
}
