import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { promisify } from "node:util";
import { root } from "../support/data.js";

const node = (...args) => promisify(execFile)(process.execPath, args, { cwd: root });

test("the built folder is served on loopback, and nothing beside it", async (t) => {
  await node("www/build.mjs");
  const server = spawn(process.execPath, ["www/serve.mjs", "--port", "0"], { cwd: root });
  t.after(() => server.kill());
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec((await once(server.stdout, "data"))[0]);

  const page = await fetch(url);
  assert.ok((await page.text()).includes(`content="${page.headers.get("content-security-policy")}"`));
  const module = await fetch(`${url}gems.wasm`, { method: "HEAD" });
  assert.equal(module.headers.get("content-type"), "application/wasm");
  assert.match(await (await fetch(`${url}licences.txt`)).text(), /Revelle.*Preact.*observablehq\/plot/s);
  for (const path of ["..%2f..%2fpackage.json", "examples", "%"]) assert.equal((await fetch(url + path)).status, 404);

  await assert.rejects(node("www/serve.mjs", "--port", port), { stderr: /is in use/ });
  await assert.rejects(node("www/serve.mjs", "--port", "http"), { stderr: /Use a number/ });
});
