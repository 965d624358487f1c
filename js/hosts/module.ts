import { GemsError, messageOf } from "../errors.ts";

const WASM_MAGIC = [0, 0x61, 0x73, 0x6d];

/** The module is not where it was looked for. Another copy of it may still work. */
class Misplaced extends GemsError {
  constructor(problem: string) {
    super("load_failed", `${problem} Serve the package's gems.wasm there, or pass it to createEngine({ wasm }).`);
  }
}

/** The host's settings forbid something. The message has the remedy, and no other way need be tried. */
export class Refused extends GemsError {
  constructor(message: string) {
    super("load_failed", message);
  }
}

/** The error for a host that cannot give the module its memory. */
export function noMemory(cause: RangeError): GemsError {
  const remedy = "Close other work, or raise the limit on virtual memory: a host may reserve 10 GB of addresses.";
  return new GemsError("load_failed", `There is not enough memory to start (${cause.message}). ${remedy}`, { cause });
}

/** The error for a module that could not be fetched or read. */
export function unreadable(location: string | URL, cause: unknown): GemsError {
  return new Misplaced(`The module at ${location} could not be read (${messageOf(cause)}).`);
}

/** Compiles bytes, and says what they are when they are not a module. */
export async function compileBytes(
  source: ArrayBuffer | ArrayBufferView,
  origin: string,
  compile: (bytes: BufferSource) => WebAssembly.Module | Promise<WebAssembly.Module> = WebAssembly.compile,
): Promise<WebAssembly.Module> {
  const bytes = ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer as ArrayBuffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);
  if (!WASM_MAGIC.every((byte, i) => bytes[i] === byte)) {
    const html = /^\s*</.test(new TextDecoder().decode(bytes.subarray(0, 200)));
    throw new Misplaced(
      `${origin} holds ${html ? "an HTML page" : "something else"} in place of the WebAssembly module.`,
    );
  }
  try {
    return await compile(bytes);
  } catch (cause) {
    if (cause instanceof RangeError) throw noMemory(cause);
    const remedy = /unsafe-eval|CSP|security policy/i.test(messageOf(cause))
      ? "Add 'wasm-unsafe-eval' to script-src in the content security policy."
      : "The file must be whole, and the host must have WebAssembly SIMD and allow compiling.";
    throw new GemsError("load_failed", `The module did not compile (${messageOf(cause)}). ${remedy}`, { cause });
  }
}

/** Fetches and compiles a module, as it arrives if the server names its type. */
export async function compileUrl(url: string | URL): Promise<WebAssembly.Module> {
  let bytes: ArrayBuffer;
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`status ${response.status}`);
    if (response.headers.get("content-type") === "application/wasm") {
      // On failure, the bytes tell what is wrong.
      const module = await WebAssembly.compileStreaming(response.clone()).catch(() => undefined);
      if (module) return module;
    }
    bytes = await response.arrayBuffer();
  } catch (cause) {
    throw unreadable(url, cause);
  }
  return compileBytes(bytes, String(url));
}

/**
 * Loads the package's own module. Bundlers and CDNs may move the script away from gems.wasm,
 * but they all follow an import, so the fallback is a script that holds a copy.
 */
export async function compileOwn(
  url: URL | undefined,
  load: (url: URL) => Promise<WebAssembly.Module>,
): Promise<WebAssembly.Module> {
  let failure: unknown;
  try {
    if (url) return await load(url);
  } catch (error) {
    if (!(error instanceof Misplaced)) throw error;
    failure = error;
  }
  const bytes = await embeddedBytes().catch((cause) => {
    throw failure ?? unreadable("embedded.js", cause);
  });
  return compileBytes(bytes, "embedded.js");
}

async function embeddedBytes(): Promise<ArrayBuffer> {
  const binary = atob((await import("#embedded")).default);
  const gzipped = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) gzipped[i] = binary.charCodeAt(i);
  return new Response(new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

/** The URL of one of the package's files, unless a classic bundle has left the script with no address of its own. */
export function ownFile(locate: () => URL): URL | undefined {
  try {
    return locate();
  } catch {
    return undefined;
  }
}
