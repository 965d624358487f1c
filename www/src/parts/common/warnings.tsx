import type { Warning } from "gems-wasm";
import { useContext, useState } from "preact/hooks";
import { remediesFor } from "../../state/remedies.ts";
import { StudyContext } from "../../state/study.ts";
import { forPage } from "../../wording/advice.ts";
import { count, whole } from "../../wording/format.ts";

/** Buttons that do what a warning advises. */
export function Remedies({ warning }: { warning: Warning }) {
  const study = useContext(StudyContext);
  return (
    <>
      {study &&
        remediesFor(warning, study).map(({ label, follow }) => (
          <button type="button" class="plain remedy" key={label} onClick={follow}>
            {label}
          </button>
        ))}
    </>
  );
}

/** Leaves out what an earlier step has said already. */
export function unsaid(warnings: Warning[], ...said: Warning[][]): Warning[] {
  const seen = new Set(said.flat().map((warning) => warning.message));
  return warnings.filter((warning) => !seen.has(warning.message));
}

const FIRST_WARNINGS = 5;

export function Warnings({ warnings }: { warnings: Warning[] }) {
  const [all, setAll] = useState(false);
  if (warnings.length === 0) return null;
  return (
    <div class="notice">
      <strong>{count(warnings.length, "thing")} to know</strong>
      <ul>
        {(all ? warnings : warnings.slice(0, FIRST_WARNINGS)).map((warning) => (
          <li key={warning.message}>
            {forPage(warning.message)} <Remedies warning={warning} />
          </li>
        ))}
      </ul>
      {warnings.length > FIRST_WARNINGS && (
        <button type="button" class="plain" aria-expanded={all} onClick={() => setAll(!all)}>
          {all ? "Show fewer" : `Show all ${whole(warnings.length)}`}
        </button>
      )}
    </div>
  );
}
