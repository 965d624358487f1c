// Serves build/site on loopback. Usage: node www/serve.mjs [--port N]

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { parseArgs } from "node:util";
import { policy } from "./policy.mjs";

const TYPES = {
  ".css": "text/css; charset=utf-8",
  ".csv": "text/csv; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};

function fail(message) {
  console.error(message);
  process.exit(1);
}

function chosenPort() {
  try {
    const { port = "8080" } = parseArgs({ options: { port: { type: "string" } } }).values;
    if (!/^\d+$/.test(port) || Number(port) > 65535)
      fail(`The port is "${port}". Use a number up to 65535, or 0 for any.`);
    return Number(port);
  } catch (error) {
    fail(`${error.message}\nUsage: ./build.sh serve [--port N]`);
  }
}

async function answer(request, response) {
  const path = request.url.replace(/\?.*/, "").replace(/^\/$/, "/index.html");
  // The site's files have plain names, so no other path needs to reach the disk.
  const plain = /^(\/\w[\w.-]*)+$/.test(path);
  const body = plain && (await readFile(new URL(`../build/site${path}`, import.meta.url)).catch(() => undefined));
  if (!body) return response.writeHead(404, { "content-type": TYPES[".txt"] }).end("Not found\n");
  response.writeHead(200, {
    "content-type": TYPES[extname(path)] ?? "application/octet-stream",
    "content-security-policy": policy,
    "cache-control": "no-cache",
  });
  response.end(body);
}

const port = chosenPort();
const server = createServer(answer);
server.on("error", (error) =>
  fail(error.code === "EADDRINUSE" ? `Port ${port} is in use. Choose another with --port N.` : error.message),
);
server.listen(port, "127.0.0.1", () => {
  console.log(`Serving the site at http://127.0.0.1:${server.address().port}/ (Ctrl+C stops it)`);
});
