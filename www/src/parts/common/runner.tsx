import type { ComponentChildren } from "preact";
import type { Job } from "../../state/job.ts";
import { Fault } from "./basics.tsx";

interface Props<Progress> {
  job: Job<Progress>;
  /** The label of the button that submits the surrounding form. */
  action: string;
  primary?: boolean;
  /** What is under way, and how far it is if that is known. */
  activity: string;
  detail: string;
  share?: number;
  failure: string;
  /** Ways on from a failure. */
  remedies?: ComponentChildren;
  /** Shown beside the button while nothing runs. */
  children?: ComponentChildren;
}

/** A submit button that turns into Cancel beside a progress bar. Being one button, it keeps the keyboard's place. */
export function Runner<Progress>({
  job,
  action,
  primary,
  activity,
  detail,
  share,
  failure,
  remedies,
  children,
}: Props<Progress>) {
  const cancel = (event: MouseEvent) => {
    event.preventDefault();
    // The second click of a double click was meant for the button that stood here before.
    if (event.detail < 2) job.cancel();
  };
  return (
    <>
      <div class="row running">
        <button
          type={job.running ? "button" : "submit"}
          class={primary && !job.running ? "primary" : undefined}
          onClick={job.running ? cancel : undefined}
        >
          {job.running ? "Cancel" : action}
        </button>
        {job.running ? <progress aria-label={activity} value={share} /> : children}
        <span>
          <span role="status">
            {job.running && `${activity}…`}
            {job.cancelled && "Cancelled."}
          </span>{" "}
          {job.running && <span class="soft">{detail}</span>}
        </span>
      </div>
      <Fault title={failure} message={job.error}>
        {remedies}
      </Fault>
    </>
  );
}
