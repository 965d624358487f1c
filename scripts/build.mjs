// Builds the package into dist/. It needs Go 1.21 or later, which fetches the pinned toolchain.

import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { bundleScripts } from "./bundle.mjs";
import { cached } from "./cached.mjs";
import { declarations } from "./declarations.mjs";
import { notices } from "./notices.mjs";
import { rewrite } from "./rewrite/index.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { version, config } = JSON.parse(readFileSync("package.json", "utf8"));

async function go(...args) {
  const env = { ...process.env, GOTOOLCHAIN: config.goToolchain, GOOS: "js", GOARCH: "wasm", CGO_ENABLED: "0" };
  try {
    return (await promisify(execFile)("go", args, { env })).stdout.trim();
  } catch (error) {
    if (error.code !== "ENOENT") throw new Error(error.stderr || error.message);
    throw new Error(
      "Building gems-wasm needs Go 1.21 or later on PATH: https://go.dev/dl/. A packed tarball needs none.",
    );
  }
}

async function compileModule() {
  await go(
    "build",
    "-tags=release",
    "-trimpath",
    "-buildvcs=false",
    `-ldflags=-s -w -X main.version=${version}`,
    "-o",
    "build/gems.wasm",
    "./wasm",
  );
  const linked = readFileSync("build/gems.wasm");
  const recipe = readdirSync("scripts/rewrite").map((name) => readFileSync(`scripts/rewrite/${name}`));
  return cached("rewritten.wasm", [linked, ...recipe], () => rewrite(linked));
}

/** Makes dist/ hold exactly these files. Each is replaced whole, and only if it changed, as it may be in use. */
function publish(files) {
  for (const [name, contents] of files) {
    const path = join("dist", name);
    if (existsSync(path) && readFileSync(path).equals(Buffer.from(contents))) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.part`, contents, { mode: name === "cli.js" ? 0o755 : 0o644 });
    renameSync(`${path}.part`, path);
  }
  for (const entry of readdirSync("dist", { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath ?? entry.path, entry.name);
    if (entry.isFile() && !files.has(relative("dist", path).replaceAll("\\", "/"))) rmSync(path);
  }
}

try {
  const goRoot = await go("env", "GOROOT");
  const [wasm, types, goModules] = await Promise.all([
    compileModule(),
    declarations(),
    go("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}", "./wasm"),
  ]);
  const { scripts, inputs } = await bundleScripts({ version, wasm, goRoot });
  publish(
    new Map([["gems.wasm", wasm], ["NOTICES.txt", notices({ goRoot, goModules, inputs })], ...scripts, ...types]),
  );
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
