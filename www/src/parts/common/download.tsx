import { save } from "../../files/save.ts";
import { useJob } from "../../state/job.ts";
import { Fault } from "./basics.tsx";

interface Props {
  title: string;
  name: string;
  plain?: boolean;
  make(signal: AbortSignal): Blob | Promise<Blob>;
}

/** A button that makes a file and saves it. */
export function Download({ title, name, plain, make }: Props) {
  const job = useJob();
  const start = () =>
    job.start(
      async (signal) => make(signal),
      (contents) => save(name, contents),
    );
  return (
    <>
      <button type="button" class={plain ? "plain download" : "download"} aria-busy={job.running} onClick={start}>
        {title} <span class="small">{name.slice(name.lastIndexOf(".") + 1).toUpperCase()}</span>
      </button>
      <Fault title="The file could not be made" message={job.error} />
    </>
  );
}
