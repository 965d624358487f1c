import type { ReadOptions } from "gems-wasm";
import { useState } from "preact/hooks";
import { useIntake } from "../state/intake.ts";
import { useJob } from "../state/job.ts";
import { type Reading, read, type Source } from "../state/source.ts";
import { mention } from "../wording/format.ts";
import { Fault, Step } from "./common/basics.tsx";
import { Chooser } from "./table/chooser.tsx";
import { Opening } from "./table/opening.tsx";
import { ReadingOptions } from "./table/reading-options.tsx";
import { Workspace } from "./workspace.tsx";

/** The latest try at reading a file. It outlives a failure, which other options may mend. */
interface Attempt {
  source: Source;
  options: ReadOptions;
}

export function App() {
  const [attempt, setAttempt] = useState<Attempt>();
  const [reading, setReading] = useState<Reading>();
  const [returning, setReturning] = useState(false);
  const job = useJob();

  const open = (given: Source | Promise<Source>) => {
    setReading(undefined);
    setAttempt(undefined);
    job.start(async (signal) => {
      const source = await given;
      if (!signal.aborted) setAttempt({ source, options: {} });
      return read(source, {});
    }, setReading);
  };
  const reread = (options: ReadOptions) => {
    if (attempt === undefined) return;
    setAttempt({ ...attempt, options });
    job.start(() => read(attempt.source, options), setReading);
  };
  const close = () => {
    job.reset();
    setReading(undefined);
    setAttempt(undefined);
    setReturning(true);
  };
  const hovering = useIntake(open, job.fail, reading === undefined);

  const name = attempt ? mention(attempt.source.file.name) : "the table";
  const fault = <Fault title="The table could not be read" message={job.error} />;
  const options = attempt && <ReadingOptions options={attempt.options} onChange={reread} />;
  return (
    <>
      {reading && job.running && (
        <p class="toast" role="status">
          Reading the table again…
        </p>
      )}
      {hovering && <div class="veil">Drop to read it here</div>}
      {reading ? <h1 class="unseen">Analysis of {name}</h1> : <Opening />}
      {reading ? (
        <Workspace reading={reading} fault={fault} readingOptions={options} onReread={reread} onClose={close} />
      ) : (
        <Step number={1} title="Your table">
          <Chooser onSource={open} busy={job.running} returning={returning}>
            {fault}
            {(job.error || (attempt && Object.keys(attempt.options).length > 0)) && options}
          </Chooser>
        </Step>
      )}
    </>
  );
}
