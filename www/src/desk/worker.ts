import * as calls from "./calls.ts";
import type { Control, Order, Report } from "./protocol.ts";

const running = new Map<number, AbortController>();
const send = (report: Report) => postMessage(report);

addEventListener("message", async ({ data: order }: MessageEvent<Order>) => {
  const { id } = order;
  if ("abort" in order) return running.get(id)?.abort();
  const controller = new AbortController();
  const { signal } = controller;
  running.set(id, controller);
  try {
    // Orders pile up behind a long read. This lets in the aborts of those that are no longer wanted.
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    const call = { ...calls }[order.call] as (control: Control<unknown>, ...inputs: unknown[]) => unknown;
    send({ id, value: await call({ signal, onProgress: (progress) => send({ id, progress }) }, ...order.inputs) });
  } catch (error) {
    send({ id, error: error instanceof Error ? error.message : String(error) });
  } finally {
    running.delete(id);
  }
});
