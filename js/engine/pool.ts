import { host } from "#host";
import { GemsError } from "../errors.ts";
import { compileBytes } from "../hosts/module.ts";
import { startGo } from "./go.ts";
import { Lane, type Launch } from "./lane.ts";
import { RemoteRuntime } from "./remote.ts";
import type { EngineOptions } from "./types.ts";

/** More workers than this are used only on request, as each has its own memory. */
const DEFAULT_WORKERS = 4;

/** The lanes of one engine. They share one compiled module, and so the code that the host has optimised. */
export class Pool {
  readonly #options: EngineOptions;
  readonly #lanes = [new Lane(() => this.#launch())];
  #module?: Promise<WebAssembly.Module>;
  #disposed?: GemsError;

  constructor(options: EngineOptions) {
    this.#options = options;
  }

  /** The lane of ordinary calls. */
  get main(): Lane {
    if (this.#disposed) throw this.#disposed;
    return this.#lanes[0];
  }

  /** Runs `work` on the main lane and on extra ones, which last until it is done. One failure stops them all. */
  async spread(
    { most, workers, signal }: { most: number; workers?: number; signal?: AbortSignal },
    work: (lane: Lane, signal: AbortSignal) => Promise<void>,
  ) {
    const { main } = this;
    const wanted = Math.min(most, workers ?? Math.min(host.cores(), DEFAULT_WORKERS));
    const extra = Array.from(
      { length: this.#spawners().length ? wanted - 1 : 0 },
      () => new Lane(() => this.#launch()),
    );
    const shares = [main, ...extra].map((lane) => ({ lane, controller: new AbortController() }));
    const stop = () => {
      for (const { controller } of shares) controller.abort(signal?.reason);
    };
    this.#lanes.push(...extra);
    signal?.addEventListener("abort", stop);
    try {
      await Promise.all(shares.map(({ lane, controller }) => work(lane, controller.signal)));
    } finally {
      signal?.removeEventListener("abort", stop);
      stop();
      for (const lane of extra) {
        lane.close(new GemsError("disposed", "The work has ended."));
        this.#lanes.splice(this.#lanes.indexOf(lane), 1);
      }
    }
  }

  dispose() {
    this.#disposed = new GemsError("disposed", "This engine has been disposed of. Make another with createEngine().");
    this.#module = undefined;
    for (const lane of this.#lanes) lane.close(this.#disposed);
  }

  #spawners() {
    const { worker } = this.#options;
    return worker === false ? [] : host.spawners(worker);
  }

  #launch(): Launch {
    if (this.#disposed) throw this.#disposed;
    // A failed load is forgotten, so that the next call tries again.
    this.#module ??= this.#compile().catch((error) => {
      this.#module = undefined;
      throw error;
    });
    const spawners = this.#spawners();
    if (spawners.length === 0) return { ready: this.#module.then(startGo), close() {} };
    const remote = new RemoteRuntime();
    return { ready: remote.start(spawners, this.#module), close: () => remote.close() };
  }

  async #compile(): Promise<WebAssembly.Module> {
    if (typeof WebAssembly === "undefined") {
      throw new GemsError("load_failed", "This host has no WebAssembly. It may be turned off by a security setting.");
    }
    const { wasm } = this.#options;
    if (wasm instanceof WebAssembly.Module) return wasm;
    if (wasm === undefined || typeof wasm === "string" || wasm instanceof URL) return host.load(wasm);
    return compileBytes(wasm, "Option wasm");
  }
}
