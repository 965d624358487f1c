import { htmlReport, markdownReport } from "../../files/report.ts";
import type { Findings } from "../../state/analysis.ts";
import type { Look } from "../../state/look.ts";
import { Download } from "../common/download.tsx";

export function ReportDownloads({ findings, look, stem }: { findings: Findings; look: Look; stem: string }) {
  return (
    <>
      <Download
        title="Report with figures"
        name={`${stem}-report.html`}
        make={(signal) => htmlReport(findings, look, signal)}
      />
      <Download
        title="Report as text"
        name={`${stem}-report.md`}
        make={(signal) => markdownReport(findings, look, signal)}
      />
    </>
  );
}
