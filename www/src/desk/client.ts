import type { Calls, Control, Order, Report } from "./protocol.ts";

const STOPPED =
  "The part of the page that reads tables did not load, or ran out of memory. Check your connection, or try a smaller file.";

const waiting = new Map<number, (report: Report) => void>();
let worker: Worker | undefined;
let orders = 0;

function start(): Worker {
  const started = new Worker("desk.js", { type: "module", name: "desk" });
  started.onmessage = ({ data }: MessageEvent<Report>) => waiting.get(data.id)?.(data);
  // Every order carries its whole recipe, so a new desk can take over from here.
  started.onerror = () => {
    started.terminate();
    worker = undefined;
    for (const [id, receive] of waiting) receive({ id, error: STOPPED });
  };
  return started;
}

/** Runs one of the desk's calls. */
export function ask<Name extends keyof Calls>(call: Name, ...all: Parameters<Calls[Name]>) {
  const [{ signal, onProgress }, ...inputs] = all as unknown as [Control<unknown>, ...unknown[]];
  const id = ++orders;
  const post = (order: Order) => worker?.postMessage(order);
  let abort: () => void;
  return new Promise<Awaited<ReturnType<Calls[Name]>>>((resolve, reject) => {
    signal?.throwIfAborted();
    abort = () => {
      post({ id, abort: true });
      reject(signal?.reason);
    };
    signal?.addEventListener("abort", abort);
    waiting.set(id, (report) => {
      if ("progress" in report) onProgress?.(report.progress);
      else if ("error" in report) reject(new Error(report.error));
      else resolve(report.value as Awaited<ReturnType<Calls[Name]>>);
    });
    worker ??= start();
    post({ id, call, inputs });
  }).finally(() => {
    waiting.delete(id);
    signal?.removeEventListener("abort", abort);
  });
}
