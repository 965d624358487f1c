import type { Progress } from "../calls/fit.types.ts";
import { GemsError, messageOf } from "../errors.ts";
import type { Spawn, Thread } from "../hosts/host.ts";
import { Refused } from "../hosts/module.ts";
import type { Order, Packet, Reply, Report, Runtime } from "./protocol.ts";

/** A script that has not said "loaded" after this many milliseconds is not our worker. */
const HANDSHAKE_TIMEOUT = 30_000;

/** A Go runtime in a worker. */
export class RemoteRuntime implements Runtime {
  #thread?: Thread;
  #waiting?: { resolve(report: Report): void; reject(error: unknown): void };
  #onProgress?: (progress: Progress) => void;
  /** Why the worker is gone, once it is. */
  #ended?: GemsError;

  /** Starts a worker by the first way that works, while the module compiles. */
  async start(spawners: Spawn[], compiling: Promise<WebAssembly.Module>): Promise<this> {
    const [module] = await Promise.all([compiling, this.#spawnAny(spawners)]);
    await this.#ask({ type: "start", module }, []);
    return this;
  }

  async call(packet: Packet, onProgress?: (progress: Progress) => void): Promise<Reply> {
    this.#onProgress = onProgress;
    const report = await this.#ask({ type: "call", packet, progress: !!onProgress }, [packet.values.buffer]);
    this.#onProgress = undefined;
    return (report as Report & { type: "reply" }).reply;
  }

  close() {
    this.#end(new GemsError("disposed", "The worker was stopped."));
  }

  async #spawnAny(spawners: Spawn[]) {
    let failure: unknown;
    for (const spawn of spawners) {
      const timer = setTimeout(() => this.#end(new GemsError("load_failed", "it never answered")), HANDSHAKE_TIMEOUT);
      try {
        this.#ended = undefined;
        const thread: Thread = spawn(
          (report) => this.#thread === thread && this.#receive(report),
          (message) => this.#thread === thread && this.#end(new GemsError("internal", `The worker failed: ${message}`)),
        );
        this.#thread = thread;
        // Some browsers report a blocked worker only later, so nothing counts until it has spoken.
        return await this.#answer();
      } catch (error) {
        if (error instanceof Refused || (error instanceof GemsError && error.code === "disposed")) throw error;
        failure = error;
      } finally {
        clearTimeout(timer);
      }
    }
    throw new GemsError(
      "load_failed",
      `No worker could be started (${messageOf(failure)}). Allow blob: in the content security policy's worker-src, ` +
        "or serve the package's worker.js from this origin and pass its URL to createEngine({ worker }). " +
        "With { worker: false } the engine runs on the calling thread.",
    );
  }

  async #ask(order: Order, transfer: ArrayBuffer[]): Promise<Report> {
    if (!this.#thread) throw this.#ended;
    this.#thread.hold(true);
    this.#thread.post(order, transfer);
    const report = await this.#answer();
    this.#thread?.hold(false);
    return report;
  }

  #answer(): Promise<Report> {
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
    });
  }

  #receive(report: Report) {
    if (report.type === "progress") this.#onProgress?.(report.progress);
    else if (report.type === "failed") this.#end(new GemsError(report.code, report.message));
    else this.#waiting?.resolve(report);
  }

  #end(reason: GemsError) {
    this.#thread?.terminate();
    this.#thread = undefined;
    this.#ended = reason;
    this.#waiting?.reject(reason);
  }
}
