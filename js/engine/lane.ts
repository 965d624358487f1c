import type { Progress } from "../calls/fit.types.ts";
import type { Packet, Reply, Runtime } from "./protocol.ts";

/** A runtime on its way. `close` works at once, even before it is ready. */
export interface Launch {
  ready: Promise<Runtime>;
  close(): void;
}

/** How a caller follows and stops a call. */
export interface Control {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

interface Job {
  packet: Packet;
  onProgress: Control["onProgress"];
  resolve(reply: Reply): void;
  reject(reason: unknown): void;
}

/** A queue of calls in front of one runtime, which starts when first needed and again after each abort or crash. */
export class Lane {
  readonly #launch: () => Launch;
  #launched?: Launch;
  /** The first job is the one running. */
  #jobs: Job[] = [];

  constructor(launch: () => Launch) {
    this.#launch = launch;
  }

  /** Starts the runtime ahead of a call, so that it loads while the caller prepares. A failure is left for a call to meet. */
  prepare() {
    if (this.#launched) return;
    const launched = this.#launch();
    this.#launched = launched;
    launched.ready.catch(() => this.#launched === launched && this.#jobs.length === 0 && this.#retire());
  }

  run(packet: Packet, { signal, onProgress }: Control): Promise<Reply> {
    let abort: () => void;
    return new Promise<Reply>((resolve, reject) => {
      signal?.throwIfAborted();
      const job = { packet, onProgress, resolve, reject };
      abort = () => this.#fail(job, signal?.reason);
      signal?.addEventListener("abort", abort);
      if (this.#jobs.push(job) === 1) this.#advance();
    }).finally(() => signal?.removeEventListener("abort", abort));
  }

  /** Ends the runtime and rejects every call. */
  close(reason: unknown) {
    for (const job of this.#jobs.splice(0)) job.reject(reason);
    this.#retire();
  }

  async #advance() {
    const job = this.#jobs[0];
    if (!job) return;
    const running = () => this.#jobs[0] === job;
    const report = (progress: Progress) => {
      try {
        if (running()) job.onProgress?.(progress);
      } catch (error) {
        this.#fail(job, error);
      }
      return running();
    };
    try {
      this.#launched ??= this.#launch();
      const runtime = await this.#launched.ready;
      if (!running()) return;
      const reply = await runtime.call(job.packet, job.onProgress && report);
      if (!running()) return;
      if (reply.spent) this.#retire();
      this.#jobs.shift();
      job.resolve(reply);
      this.#advance();
    } catch (error) {
      this.#fail(job, error);
    }
  }

  /** Rejects a job. The only way to stop a running one is to end its runtime. */
  #fail(job: Job, reason: unknown) {
    const position = this.#jobs.indexOf(job);
    if (position < 0) return;
    this.#jobs.splice(position, 1);
    job.reject(reason);
    if (position > 0) return;
    this.#retire();
    this.#advance();
  }

  #retire() {
    this.#launched?.close();
    this.#launched = undefined;
  }
}
