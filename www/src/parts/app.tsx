import { useLayoutEffect, useState } from "preact/hooks";
import { ask } from "../desk/client.ts";
import type { Reading } from "../desk/profile.ts";
import type { Saved } from "../desk/saved.ts";
import { useIntake } from "../state/intake.ts";
import { useJob } from "../state/job.ts";
import { plainRecipe, type Recipe } from "../state/recipe.ts";
import type { Source } from "../state/source.ts";
import { mention } from "../wording/format.ts";
import { Fault, Step } from "./common/basics.tsx";
import { Confirm } from "./common/confirm.tsx";
import { SavedView } from "./saved/saved.tsx";
import { Chooser, Examples } from "./table/chooser.tsx";
import { Opening } from "./table/opening.tsx";
import { ReadingOptions } from "./table/reading-options.tsx";
import { Workspace } from "./workspace.tsx";

/** What is open: a table, a saved result with any rows to use it on, or nothing. */
interface Open {
  source?: Source;
  reading?: Reading;
  saved?: Saved;
  newRows?: Source;
}

/** Has the browser ask before the tab is closed or reloaded. */
function useLeavingGuard(wanted: boolean): void {
  useLayoutEffect(() => {
    if (!wanted) return;
    const guard = (event: Event) => event.preventDefault();
    addEventListener("beforeunload", guard);
    return () => removeEventListener("beforeunload", guard);
  }, [wanted]);
}

export function App() {
  const [open, setOpen] = useState<Open>({});
  const [proposed, setProposed] = useState<Open>();
  // The latest try at reading a file outlives a failure, which other options may mend.
  const [attempt, setAttempt] = useState<Recipe>();
  const [worked, setWorked] = useState(false);
  const [returning, setReturning] = useState(false);
  const job = useJob();
  useLeavingGuard(worked);

  const dismiss = () => {
    job.reset();
    setAttempt(undefined);
  };
  const replace = (next: Open) => {
    setOpen(next);
    if (next.source) return;
    setReturning(true);
    ask("forget", {});
  };
  // What is open gives way only to a file that could be read, and work only when the visitor agrees.
  const [ready, setReady] = useState<Open>();
  useLayoutEffect(() => {
    if (ready === undefined) return;
    setReady(undefined);
    dismiss();
    if (worked) setProposed(ready);
    else replace(ready);
  });
  const read = async (recipe: Recipe, signal: AbortSignal): Promise<Open> => {
    setAttempt(recipe);
    return { source: recipe.source, reading: await ask("describe", { signal }, recipe) };
  };
  const take = (given: Source | Promise<Source>) => {
    setAttempt(undefined);
    job.start(async (signal): Promise<Open> => {
      const { source, saved } = await ask("open", { signal }, await given);
      if (saved) return { source, saved, newRows: open.saved ? open.newRows : open.source };
      return open.saved ? { ...open, newRows: source } : read(plainRecipe(source), signal);
    }, setReady);
  };
  const refuse = (reason: string) => {
    setAttempt(undefined);
    job.fail(reason);
  };
  const hovering = useIntake(take, refuse, open.reading === undefined);

  const { source, reading, saved } = open;
  const name = source && mention(source.file.name);
  const trouble = (job.error || (attempt && Object.keys(attempt.options).length > 0)) && (
    <div class="stack">
      <Fault
        title={`${attempt ? mention(attempt.source.file.name) : "The file"} could not be read`}
        message={job.error}
      >
        {source && (
          <button type="button" class="plain" onClick={dismiss}>
            Carry on with {name}
          </button>
        )}
      </Fault>
      {attempt && (
        <ReadingOptions recipe={attempt} onChange={(recipe) => job.start((signal) => read(recipe, signal), setReady)} />
      )}
    </div>
  );
  return (
    <>
      {source && job.running && (
        <p class="toast" role="status">
          Reading the new file…
        </p>
      )}
      {hovering && <div class="veil">Drop to read it here</div>}
      {proposed && (
        <Confirm
          title={proposed.source ? `Open ${mention(proposed.source.file.name)} instead?` : "Close this table?"}
          action={proposed.source ? "Discard it and open the file" : "Discard it and close"}
          onAnswer={(agreed) => {
            setProposed(undefined);
            if (agreed) replace(proposed);
          }}
        >
          Your choices and answers for {name} will be gone, except what you have downloaded.
        </Confirm>
      )}
      {source ? <h1 class="unseen">Analysis of {name}</h1> : <Opening />}
      {source && trouble && <div class="trouble">{trouble}</div>}
      {reading && <Workspace key={source?.id} first={reading} onWork={setWorked} onClose={() => setReady({})} />}
      {source && saved && (
        <SavedView
          key={source.id}
          source={source}
          saved={saved}
          newRows={open.newRows}
          onSource={take}
          onClose={() => setReady({})}
        />
      )}
      {!source && (
        <Step number={1} title="Your table">
          <Chooser onSource={take} busy={job.running} returning={returning}>
            CSV, Excel, SPSS, Stata, ODS or Parquet, with a row for each case. Leave missing values blank, or write NA.
            A result that you saved here opens too.
          </Chooser>
          {trouble}
          <Examples onSource={take} />
        </Step>
      )}
    </>
  );
}
