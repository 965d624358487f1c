// worker.js: one Go runtime behind messages. It is a classic script with no imports, so that it also runs from a blob.

import type { Progress } from "./calls/fit.types.ts";
import { startGo } from "./engine/go.ts";
import type { Order, Report, Runtime } from "./engine/protocol.ts";
import { GemsError, messageOf } from "./errors.ts";

let runtime: Runtime;

const send = (report: Report, transfer: Transferable[] = []) => postMessage(report, { transfer });

// A buffer sent to a closed port is freed at once. This thread makes so little
// other garbage that its collector would let hundreds of tables pile up first.
const drain = new MessageChannel().port1;
drain.close();

function forward(progress: Progress) {
  send({ type: "progress", progress });
  return true;
}

globalThis.onmessage = async ({ data: order }: MessageEvent<Order>) => {
  try {
    if (order.type === "start") {
      runtime = await startGo(order.module);
      send({ type: "started" });
    } else {
      const reply = await runtime.call(order.packet, order.progress ? forward : undefined);
      send({ type: "reply", reply }, [reply.values.buffer]);
      drain.postMessage(null, [order.packet.values.buffer]);
    }
  } catch (error) {
    send({ type: "failed", code: error instanceof GemsError ? error.code : "internal", message: messageOf(error) });
  }
};

globalThis.onmessageerror = () =>
  send({
    type: "failed",
    code: "load_failed",
    message: "This host cannot pass the module to a worker. Use createEngine({ worker: false }).",
  });

send({ type: "loaded" });
