/** Options of `createEngine`. */
export interface EngineOptions {
  /** The module `gems.wasm`: its URL, its bytes or the compiled module. Default: the package's own. */
  wasm?: string | URL | ArrayBuffer | ArrayBufferView | WebAssembly.Module;
  /** The URL of the package's `worker.js`, or `false` to compute on the calling thread. Default: a worker of its own. */
  worker?: string | URL | false;
}
