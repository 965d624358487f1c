import type { Order, Report } from "../engine/protocol.ts";

/** A worker, whichever kind the host has. */
export interface Thread {
  post(order: Order, transfer: ArrayBuffer[]): void;
  /** Says whether the worker should keep the process alive. */
  hold(busy: boolean): void;
  terminate(): void;
}

/** One way to start a worker. It may throw, or fail later through `onError`. */
export type Spawn = (onReport: (report: Report) => void, onError: (message: string) => void) => Thread;

/** What differs between browsers, Node and Cloudflare. The build points "#host" at one of this folder's files. */
export interface Host {
  /** Compiles the module at `location`, or the package's own. */
  load(location?: string | URL): Promise<WebAssembly.Module>;
  /** The ways to start the worker at `location`, or the package's own, best first. None if the host has no workers. */
  spawners(location?: string | URL): Spawn[];
  cores(): number;
}
