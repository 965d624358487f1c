import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";

/** The bytes that `make` gives, kept under build/ for as long as `inputs` stay the same. */
export function cached(name, inputs, make) {
  const [path, stampPath] = [`build/${name}`, `build/${name}.inputs`];
  const stamp = inputs.reduce((hash, input) => hash.update(input), createHash("sha256")).digest("hex");
  if (!existsSync(path) || !existsSync(stampPath) || readFileSync(stampPath, "utf8") !== stamp) {
    rmSync(stampPath, { force: true });
    writeFileSync(path, make());
    writeFileSync(stampPath, stamp);
  }
  return readFileSync(path);
}
