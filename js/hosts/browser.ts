import type { Host, Spawn } from "./host.ts";
import { compileOwn, compileUrl, ownFile } from "./module.ts";

let blobUrl: string | undefined;

/** A blob has the page's origin, so its worker starts wherever the script came from. */
function workerBlob(): string {
  blobUrl ??= URL.createObjectURL(new Blob([GEMS_WORKER_SOURCE], { type: "text/javascript" }));
  return blobUrl;
}

function spawner(locate: () => string | URL): Spawn {
  return (onReport, onError) => {
    const worker = new Worker(locate(), { name: "gems-wasm" });
    worker.onmessage = (event) => onReport(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      onError(event.message || "its script was blocked or not found");
    };
    return {
      post: (order, transfer) => worker.postMessage(order, transfer),
      hold() {},
      terminate: () => worker.terminate(),
    };
  };
}

// Bundlers copy a file only when they see `new URL("...", import.meta.url)` written out.
export const host: Host = {
  load(location) {
    if (location) return compileUrl(location);
    return compileOwn(
      ownFile(() => new URL("./gems.wasm", import.meta.url)),
      compileUrl,
    );
  },
  spawners(location) {
    if (location) return [spawner(() => location)];
    if (typeof Worker === "undefined") return [];
    // The file goes first, as it passes a content security policy that has no blob:.
    const file = ownFile(() => new URL("./worker.js", import.meta.url));
    const local = file && file.origin !== "null" && file.origin === globalThis.origin;
    return local ? [spawner(() => file), spawner(workerBlob)] : [spawner(workerBlob)];
  },
  cores: () => globalThis.navigator?.hardwareConcurrency ?? 1,
};
