import { useEffect, useRef, useState } from "preact/hooks";

interface State<Progress> {
  running: boolean;
  cancelled?: boolean;
  progress?: Progress;
  error?: string;
}

export interface Job<Progress = never> extends State<Progress> {
  /** Starts the work in place of any still running. Only the latest work gets to call `done`. */
  start<T>(
    work: (signal: AbortSignal, report: (progress: Progress) => void) => Promise<T>,
    done: (value: T) => void,
  ): void;
  cancel(): void;
  /** Ends any work and shows why there can be none. */
  fail(error: string): void;
  /** Ends any work and forgets how the last one went. */
  reset(): void;
}

/** The state of one slow task: running, cancelled or failed. Leaving the page's part ends its work. */
export function useJob<Progress = never>(): Job<Progress> {
  const [state, setState] = useState<State<Progress>>({ running: false });
  const latest = useRef<AbortController | undefined>(undefined);
  useEffect(() => () => latest.current?.abort(), []);

  const stop = (how: Partial<State<Progress>>) => {
    latest.current?.abort();
    setState({ running: false, ...how });
  };
  return {
    ...state,
    cancel: () => stop({ cancelled: true }),
    fail: (error) => stop({ error }),
    reset: () => stop({}),
    async start(work, done) {
      latest.current?.abort();
      latest.current = new AbortController();
      const { signal } = latest.current;
      const update = (next: State<Progress>) => signal.aborted || setState(next);
      update({ running: true });
      try {
        const value = await work(signal, (progress) => update({ running: true, progress }));
        update({ running: false });
        if (!signal.aborted) done(value);
      } catch (error) {
        update({ running: false, error: error instanceof Error ? error.message : String(error) });
      }
    },
  };
}
