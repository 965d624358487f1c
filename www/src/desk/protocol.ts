// The desk is the worker that holds the rows. The page sends it recipes, and gets back only what it shows or saves.

import type * as calls from "./calls.ts";

export type Calls = typeof calls;

/** How the page follows and stops a call. It is each call's first argument. */
export interface Control<Progress = never> {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export type Order = { id: number } & ({ call: keyof Calls; inputs: unknown[] } | { abort: true });

export type Report = { id: number } & ({ progress: unknown } | { value: unknown } | { error: string });
