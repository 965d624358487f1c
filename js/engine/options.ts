import { isText, type Rules } from "../check/rules.ts";
import type { EngineOptions } from "./types.ts";

const isLocation = (value: unknown) => (isText(value) && value !== "") || value instanceof URL;

export const engineRules: Rules<EngineOptions> = {
  wasm: [
    (value) =>
      isLocation(value) ||
      ArrayBuffer.isView(value) ||
      value instanceof ArrayBuffer ||
      value instanceof WebAssembly.Module,
    "the URL of gems.wasm, its bytes or a WebAssembly.Module",
  ],
  worker: [(value) => value === false || isLocation(value), "the URL of worker.js, or false"],
};
