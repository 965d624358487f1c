import defineGo from "#go";
import { GemsError, messageOf } from "../errors.ts";
import { noMemory } from "../hosts/module.ts";
import type { Runtime } from "./protocol.ts";

/** WebAssembly memory never shrinks, so a runtime that has grown past this is replaced. */
const KEPT_MEMORY = 256 * 2 ** 20;

/** The 64 kB pages that small fits use, taken at once: each growth is slow, and an untouched page costs nothing. */
const FIRST_PAGES = 640;

/** How much of Go's last words an error message quotes. */
const QUOTED_LENGTH = 600;

/** Go asks for random bytes only to seed the hashes of its maps. Node's own crypto takes longer to load than Go. */
const hashSeeds = {
  getRandomValues(bytes: Uint8Array) {
    for (let i = 0; i < bytes.length; i++) bytes[i] = 256 * Math.random();
  },
};

/** Go's private global object, once wasm_exec.js and wasm/main.go have added to it. */
interface Scope {
  Go: new () => { importObject: WebAssembly.Imports; exit(): void; run(instance: WebAssembly.Instance): Promise<void> };
  gemsVersion?: string;
  gemsCall(
    json: string,
    values: Uint8Array,
    report?: (phase: string, iteration: number, criterion: number) => boolean,
  ): [json: string, values: Uint8Array<ArrayBuffer>, panicked: boolean];
}

/** Starts the Go runtime on this thread, out of sight of the host's globals. */
export async function startGo(module: WebAssembly.Module): Promise<Runtime> {
  const shared = { Object, Array, Date, Uint8Array, TextEncoder, TextDecoder, crypto: hashSeeds, performance };
  const scope = shared as unknown as Scope;
  let output = "";
  const writeSync = (_: number, bytes: Uint8Array) => {
    if (output.length < QUOTED_LENGTH) output += new TextDecoder().decode(bytes);
  };
  // Only Go's scavenger sets timers. It has nothing to return here, and a timer would keep Node alive.
  const nothing = () => {};
  defineGo(scope, { writeSync }, nothing, nothing);
  const go = new scope.Go();
  go.exit = nothing;

  let instance: WebAssembly.Instance;
  try {
    instance = await WebAssembly.instantiate(module, go.importObject);
    (instance.exports.mem as WebAssembly.Memory).grow(FIRST_PAGES);
    // The promise settles early only if start-up fails; main otherwise waits for calls for ever.
    await Promise.race([go.run(instance), undefined]);
  } catch (error) {
    if (error instanceof RangeError) throw noMemory(error);
    throw new GemsError("load_failed", `The module did not start (${messageOf(error)}). Use this package's gems.wasm.`);
  }
  if (scope.gemsVersion !== GEMS_VERSION) {
    throw new GemsError(
      "load_failed",
      `The module's version is ${scope.gemsVersion ?? "unknown"}, but the script's is ${GEMS_VERSION}. ` +
        "Take gems.wasm and worker.js from the same package as the script, and clear any cached copy.",
    );
  }
  const memory = instance.exports.mem as WebAssembly.Memory;

  return {
    async call({ json, values }, onProgress) {
      try {
        const [answer, bytes, panicked] = scope.gemsCall(
          json,
          new Uint8Array(values.buffer),
          onProgress && ((phase, iteration, criterion) => onProgress({ phase, iteration, criterion })),
        );
        const spent = panicked || memory.buffer.byteLength > KEPT_MEMORY;
        return { json: answer, values: new Float64Array(bytes.buffer), spent };
      } catch (error) {
        throw crash(output || messageOf(error));
      }
    },
    close: nothing,
  };
}

/** The error for a runtime that ended in the middle of a call. */
function crash(lastWords: string): GemsError {
  return /out of memory|cannot allocate|allocation failed/i.test(lastWords)
    ? new GemsError("too_large", "The engine ran out of memory. Use fewer columns, rows or draws.")
    : new GemsError("internal", `The engine stopped, which is a bug: ${lastWords.slice(0, QUOTED_LENGTH)}`);
}
