// The same page in Chromium, Firefox and WebKit. Playwright cannot drive stock builds of the last two,
// so the page reports by asking for a path.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { test } from "node:test";
import { setTimeout as wait } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { ggm, readTable } from "gems-wasm";
import { findProgram, launchChromium } from "../support/browser.js";
import { CHAIN_EDGES, chain } from "../support/chain.js";
import { fixture } from "../support/data.js";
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

const csv = await fixture("files/formats/survey.csv");
const FILES = {
  "members.csv.gz": Buffer.concat([[0, 999], [999, 5000], [5000]].map((range) => gzipSync(csv.subarray(...range)))),
  "gbk.csv": Buffer.from("c4eac1e42cd0d4b1f00a33302cc4d00a34312cc5ae0a", "hex"),
};
for (const name of [
  "survey.xlsx",
  "survey.xls",
  "survey.ods",
  "survey.json",
  "pspp.zsav",
  "haven-14.dta",
  "zstd.parquet",
]) {
  FILES[name] = await fixture(`files/formats/${name}`);
}

const script = (cdn) => `
import { chain, edgesOf, largeChain } from "./chain.js";
async function check() {
  const { ggm, readTable } = await import("${DIST}/browser.js");
  const { edges } = await ggm(${JSON.stringify(chain())});
  const controller = new AbortController();
  const onProgress = () => controller.abort("stopped");
  const aborted = await ggm(largeChain(), { signal: controller.signal, onProgress }).catch((reason) => reason);
  const next = edgesOf(await ggm(chain()));
  const fromCdn = edgesOf(await (await import("${new URL(`${DIST}/browser.js`, cdn)}")).ggm(chain()));
  const tables = {};
  for (const name of ${JSON.stringify(Object.keys(FILES))}) {
    const text = JSON.stringify(await readTable(await fetch(name)));
    const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
    tables[name] = btoa(String.fromCharCode(...new Uint8Array(digest)));
  }
  return { edges, aborted, next, fromCdn, tables };
}
const report = await check().catch((error) => ({ error: String(error) }));
fetch("/report/" + encodeURIComponent(JSON.stringify(report)));
`;

const folder = await project({ "index.html": pageOf("main.js"), "profile/user.js": PREFERENCES, ...FILES });
const cdn = await host(folder, () => ({ headers: { "access-control-allow-origin": "*" } }));
await writeFiles(folder, { "main.js": script(cdn.url) });

/** Starts a program in a group of its own, which ends with the test. It resolves to a report if the program ends first. */
function start(t, program, args) {
  const child = spawn(program, args, { stdio: "ignore", env: { ...process.env, HOME: folder }, detached: true });
  const exited = once(child, "exit");
  t.after(async () => {
    if (child.exitCode === null) process.kill(-child.pid);
    await exited;
  });
  return exited.then(([code]) => ({ error: `${program} exited with ${code}` }));
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Each opens the page, and settles only if the browser fails. */
const BROWSERS = {
  async Chromium(t, url) {
    const browser = await launchChromium();
    t.after(() => browser.close());
    await (await browser.newPage()).goto(url);
    return once(browser, "disconnected");
  },
  Firefox: (t, url) =>
    start(t, findProgram("FIREFOX", ["firefox-esr", "firefox"]), [
      "--headless",
      "--no-remote",
      "--profile",
      `${folder}/profile`,
      url,
    ]),
  // WebKitGTK has no headless mode, and needs a session bus.
  async WebKit(t, url) {
    const port = await freePort();
    const driver = [findProgram("WEBKIT_DRIVER", ["WebKitWebDriver"]), "--host=127.0.0.1", `--port=${port}`];
    const exited = start(t, "xvfb-run", ["--auto-servernum", "dbus-run-session", "--", ...driver]);
    const command = async (path, body) => {
      const response = await fetch(
        `http://127.0.0.1:${port}/${path}`,
        body && { method: "POST", body: JSON.stringify(body) },
      );
      const { value } = await response.json();
      assert.ok(response.ok, JSON.stringify(value));
      return value;
    };
    const visit = async () => {
      while (!(await command("status").catch(() => false))) await wait(100, undefined, { signal: t.signal });
      const { sessionId } = await command("session", { capabilities: {} });
      await command(`session/${sessionId}/url`, { url });
      return exited;
    };
    return Promise.race([visit(), exited]);
  },
};

const tables = {};
for (const [name, bytes] of Object.entries(FILES)) {
  tables[name] = createHash("sha256")
    .update(JSON.stringify(await readTable(bytes)))
    .digest("base64");
}
const expected = {
  edges: (await ggm(chain())).edges,
  aborted: "stopped",
  next: CHAIN_EDGES,
  fromCdn: CHAIN_EDGES,
  tables,
};

for (const [name, open] of Object.entries(BROWSERS)) {
  test(`${name} gives Node's bits and tables, aborts, and loads from a second origin`, {
    timeout: 180_000,
  }, async (t) => {
    let receive;
    const reported = new Promise((resolve) => {
      receive = resolve;
    });
    const { url } = await host(folder, (path) => {
      if (path.startsWith("/report/")) receive(JSON.parse(decodeURIComponent(path.slice("/report/".length))));
    });
    assert.deepEqual(await Promise.race([reported, open(t, url)]), expected);
  });
}
