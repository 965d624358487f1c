import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { messageOf } from "../errors.ts";
import type { Host, Spawn } from "./host.ts";
import { compileBytes, compileOwn, compileUrl, ownFile, unreadable } from "./module.ts";

/** Gives a Node worker the two globals of a web worker that worker.js uses. */
const WEB_WORKER_GLOBALS = `
const { parentPort } = require("node:worker_threads");
globalThis.postMessage = (message, { transfer }) => parentPort.postMessage(message, transfer);
parentPort.on("message", (data) => globalThis.onmessage({ data }));
`;

/** A string is a path unless it starts with a scheme, which is longer than a drive letter. */
function toUrl(location: string | URL): URL {
  return typeof location === "string" && !/^[a-z]{2,}:/i.test(location) ? pathToFileURL(location) : new URL(location);
}

async function load(url: URL): Promise<WebAssembly.Module> {
  if (url.protocol !== "file:") return compileUrl(url);
  const bytes = await readFile(url).catch((cause) => {
    throw unreadable(url, cause);
  });
  return compileBytes(bytes, url.href);
}

function spawner(location?: string | URL): Spawn {
  return (onReport, onError) => {
    const script = location ? `import(${JSON.stringify(toUrl(location))})` : GEMS_WORKER_SOURCE;
    // The parent's flags, such as --input-type and --import, are not meant for this script.
    const worker = new Worker(WEB_WORKER_GLOBALS + script, { eval: true, execArgv: [], env: {} });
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
