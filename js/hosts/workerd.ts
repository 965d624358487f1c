import compiled from "#compiled";
import { GemsError } from "../errors.ts";
import type { Host } from "./host.ts";

/** Cloudflare's runtime compiles modules only at deployment, and has no workers. */
export const host: Host = {
  async load(location) {
    if (!location) return compiled;
    throw new GemsError("load_failed", "This host cannot compile a module from a URL. Leave out the option wasm.");
  },
  spawners: () => [],
  cores: () => 1,
};
