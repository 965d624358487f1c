import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { ggm } from "gems-wasm";
import { findProgram } from "../support/browser.js";
import { CHAIN_EDGES, chain } from "../support/chain.js";
import { project, writeFiles } from "../support/packed.js";
import { DIST, host, pageOf } from "./pages.js";

/** With no name resolution, Firefox's own services reach nothing. */
const PREFERENCES = `
user_pref("network.dns.disabled", true);
user_pref("network.trr.mode", 5);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("datareporting.policy.dataSubmissionEnabled", false);
`;

// Playwright cannot drive a stock Firefox, so the page reports by asking for a path.
const script = (cdn) => `
import { chain, edgesOf, largeChain } from "./chain.js";
async function check() {
  const { ggm } = await import("${DIST}/browser.js");
  const { edges } = await ggm(${JSON.stringify(chain())});
  const controller = new AbortController();
  const onProgress = () => controller.abort("stopped");
  const aborted = await ggm(largeChain(), { signal: controller.signal, onProgress }).catch((reason) => reason);
  const next = edgesOf(await ggm(chain()));
  const fromCdn = edgesOf(await (await import("${new URL(`${DIST}/browser.js`, cdn)}")).ggm(chain()));
  return { edges, aborted, next, fromCdn };
}
const report = await check().catch((error) => ({ error: String(error) }));
fetch("/report/" + encodeURIComponent(JSON.stringify(report)));
`;

test("Firefox gives Node's bits, aborts, and loads from a second origin", { timeout: 180_000 }, async (t) => {
  const folder = await project({ "index.html": pageOf("main.js"), "profile/user.js": PREFERENCES });
  const cdn = await host(folder, () => ({ headers: { "access-control-allow-origin": "*" } }));
  await writeFiles(folder, { "main.js": script(cdn.url) });
  let receive;
  const reported = new Promise((resolve) => {
    receive = resolve;
  });
  const { url } = await host(folder, (path) => {
    if (path.startsWith("/report/")) receive(JSON.parse(decodeURIComponent(path.slice("/report/".length))));
  });
  const firefox = spawn(
    findProgram("FIREFOX", ["firefox-esr", "firefox"]),
    ["--headless", "--no-remote", "--profile", `${folder}/profile`, url],
    { stdio: "ignore", env: { ...process.env, HOME: folder }, signal: t.signal },
  );
  const exited = once(firefox, "exit");
  const report = await Promise.race([reported, exited.then(([code]) => ({ error: `Firefox exited with ${code}` }))]);
  firefox.kill();
  await exited;
  const { edges } = await ggm(chain());
  assert.deepEqual(report, { edges, aborted: "stopped", next: CHAIN_EDGES, fromCdn: CHAIN_EDGES });
});
