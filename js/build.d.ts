// What scripts/build.mjs supplies.

/** The version in package.json. */
declare const GEMS_VERSION: string;

/** The text of worker.js. */
declare const GEMS_WORKER_SOURCE: string;

/** The Go toolchain's wasm_exec.js, wrapped in a function whose parameters shadow globals: `scope` is its globalThis. */
declare module "#go" {
  export default function defineGo(
    scope: object,
    fs: { writeSync(descriptor: number, bytes: Uint8Array): void },
    setTimeout: () => void,
    clearTimeout: () => void,
  ): void;
}

/** gems.wasm, gzipped, in base 64. */
declare module "#embedded" {
  const text: string;
  export default text;
}

/** gems.wasm as Cloudflare's runtime imports it. */
declare module "#compiled" {
  const module: WebAssembly.Module;
  export default module;
}
