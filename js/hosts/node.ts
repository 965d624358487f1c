import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { messageOf } from "../errors.ts";
import type { Host, Spawn } from "./host.ts";
import { compileBytes, compileOwn, compileUrl, ownFile, Refused, unreadable } from "./module.ts";

/** Gives a Node worker the two globals of a web worker that worker.js uses. */
const WEB_WORKER_GLOBALS = `
const { parentPort } = require("node:worker_threads");
globalThis.postMessage = (message, { transfer }) => parentPort.postMessage(message, transfer);
parentPort.on("message", (data) => globalThis.onmessage({ data }));
`;

/** With fewer cores than this, the host's optimising compiler takes its time from the fit. */
const SPARE_CORES_FROM = 4;

/**
 * The V8 of Node 20 optimises a function once it has run for under a millisecond, which takes far longer than that.
 * With no core to spare, it doubles the time of the first fits. A module takes its budget as it is compiled, so
 * the flag is put back at once, and no other module in the process is affected.
 */
function compilePatiently(bytes: BufferSource): WebAssembly.Module {
  setFlagsFromString("--wasm-tiering-budget=100000000");
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    setFlagsFromString("--wasm-tiering-budget=1800000");
  }
}

function isHasty(): boolean {
  // Bun names a version of V8 too, but has none.
  const { v8, bun } = process.versions;
  const hasKnownBudget = !bun && v8?.startsWith("11.3.") && !/tiering.budget/.test(process.execArgv.join());
  return hasKnownBudget && availableParallelism() < SPARE_CORES_FROM;
}

/** A string is a path unless it starts with a scheme, which is longer than a drive letter. */
function toUrl(location: string | URL): URL {
  return typeof location === "string" && !/^[a-z]{2,}:/i.test(location) ? pathToFileURL(location) : new URL(location);
}

async function load(url: URL): Promise<WebAssembly.Module> {
  if (url.protocol !== "file:") return compileUrl(url);
  const bytes = await readFile(url).catch((cause) => {
    if (!isDenied(cause)) throw unreadable(url, cause);
    throw new Refused(`Node's permission model forbids reading ${url}. Add its folder to --allow-fs-read.`);
  });
  return compileBytes(bytes, url.href, isHasty() ? compilePatiently : undefined);
}

const isDenied = (error: unknown) => (error as { code?: string })?.code === "ERR_ACCESS_DENIED";

function startWorker(script: string): Worker {
  try {
    // The parent's flags, such as --input-type and --import, are not meant for this script.
    return new Worker(script, { eval: true, execArgv: [], env: {} });
  } catch (cause) {
    if (!isDenied(cause)) throw cause;
    throw new Refused(
      "Node's permission model allows no worker. Run with --allow-worker, or use createEngine({ worker: false }).",
    );
  }
}

function spawner(location?: string | URL): Spawn {
  return (onReport, onError) => {
    const script = location ? `import(${JSON.stringify(toUrl(location))})` : GEMS_WORKER_SOURCE;
    const worker = startWorker(WEB_WORKER_GLOBALS + script);
    worker.on("message", onReport);
    worker.on("error", (error) => onError(messageOf(error)));
    worker.on("exit", (code) => onError(`it exited with code ${code}`));
    return {
      post: (order, transfer) => worker.postMessage(order, transfer),
      hold: (busy) => (busy ? worker.ref() : worker.unref()),
      terminate: () => void worker.terminate(),
    };
  };
}

export const host: Host = {
  load(location) {
    if (location) return load(toUrl(location));
    return compileOwn(
      ownFile(() => new URL("./gems.wasm", import.meta.url)),
      load,
    );
  },
  spawners: (location) => [spawner(location)],
  cores: availableParallelism,
};
