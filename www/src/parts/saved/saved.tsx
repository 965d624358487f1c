import { useMemo, useState } from "preact/hooks";
import type { Saved } from "../../desk/saved.ts";
import { stemOf } from "../../files/save.ts";
import { plainLook } from "../../state/look.ts";
import type { Source } from "../../state/source.ts";
import { assumptions, headline, howToRead } from "../../wording/answer.ts";
import { count, mention } from "../../wording/format.ts";
import { preparationSentences } from "../../wording/preparation.ts";
import { ReportDownloads } from "../answer/report.tsx";
import { ResultView } from "../answer/result.tsx";
import { Headline, Step } from "../common/basics.tsx";
import { Warnings } from "../common/warnings.tsx";
import { Scoring } from "./scoring.tsx";

interface Props {
  source: Source;
  saved: Saved;
  newRows: Source | undefined;
  onSource(source: Source | Promise<Source>): void;
  onClose(): void;
}

/** A result that was saved earlier, and its use on new rows. */
export function SavedView({ source, saved, newRows, onSource, onClose }: Props) {
  const [look, setLook] = useState(plainLook);
  const findings = useMemo(() => ({ result: saved, preparation: saved.preparation }), [saved]);
  const stem = stemOf(source).replace(/-(network|regression)$/, "");
  const prepared = saved.preparation ? preparationSentences(saved.preparation) : [];
  return (
    <>
      <Step number={1} title="Saved result">
        <div class="tight">
          <div class="row spread">
            <Headline>{headline(saved)}</Headline>
            <button type="button" class="plain" onClick={onClose}>
              Close this result
            </button>
          </div>
          <p>
            From {mention(source.file.name)}, fitted to {count(saved.n, "row")}. {prepared.join(" ")}
          </p>
          <p>{howToRead(saved)}</p>
          <p class="soft">{assumptions(saved)}</p>
        </div>
        <Warnings warnings={saved.warnings} />
        <ResultView findings={findings} look={look} onLook={setLook} stem={stem} />
        <div class="row">
          <ReportDownloads findings={findings} look={look} stem={stem} />
        </div>
      </Step>
      <Step number={2} title="New rows">
        <Scoring saved={saved} savedName={source.file.name} source={newRows} onSource={onSource} />
      </Step>
    </>
  );
}
