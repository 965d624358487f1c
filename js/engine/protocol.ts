import type { Progress } from "../calls/fit.types.ts";
import type { ErrorCode } from "../errors.ts";

/** What crosses to or from Go: JSON, and numbers column after column. See wasm/internal/bridge. */
export interface Packet {
  json: string;
  values: Float64Array<ArrayBuffer>;
}

/** Go's answer to a packet. */
export interface Reply extends Packet {
  /** True when this runtime should not be used again: it panicked, or holds much memory that it can never return. */
  spent: boolean;
}

/** A message to a worker. */
export type Order = { type: "start"; module: WebAssembly.Module } | { type: "call"; packet: Packet; progress: boolean };

/** A message from a worker. It says "loaded" unasked, then answers each order with "started", "reply" or "failed". */
export type Report =
  | { type: "loaded" }
  | { type: "started" }
  | { type: "progress"; progress: Progress }
  | { type: "reply"; reply: Reply }
  | { type: "failed"; code: ErrorCode; message: string };

/** One Go runtime, on this thread or in a worker. It takes one call at a time, and none after a failure. */
export interface Runtime {
  /** When `onProgress` returns false, the call may end early. */
  call(packet: Packet, onProgress?: (progress: Progress) => boolean): Promise<Reply>;
  close(): void;
}
