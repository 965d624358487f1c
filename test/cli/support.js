import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { root } from "../support/data.js";

/** Runs the command in the folder of the example data. `node` holds flags for Node itself. */
export function gems(args, input = "", node = []) {
  const words = typeof args === "string" ? args.split(" ").filter(Boolean) : args;
  return spawnSync(process.execPath, [...node, `${root}dist/cli.js`, ...words], {
    cwd: `${root}testdata/data`,
    input,
    encoding: "utf8",
  });
}

export function json(args, input) {
  const { status, stdout, stderr } = gems(args, input);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}
