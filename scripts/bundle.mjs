// Bundles js/ once for each kind of host.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** The module as a script. Compressing it is the slowest step of a rebuild, so the last one is kept. */
function embed(wasm) {
  const cache = "build/embedded.js";
  const stamp = `// gems.wasm (SHA-256 ${createHash("sha256").update(wasm).digest("hex")}), gzipped, in base 64.\n`;
  const kept = existsSync(cache) ? readFileSync(cache, "utf8") : "";
  if (kept.startsWith(stamp)) return kept;
  const script = `${stamp}export default "${gzipSync(wasm).toString("base64")}";\n`;
  writeFileSync(cache, script);
  return script;
}

/** Resolves the "#" imports that js/build.d.ts and js/hosts/host.ts describe. */
function hashImports({ host, texts }) {
  const files = { "#embedded": "./embedded.js", "#compiled": "./gems.wasm" };
  return {
    name: "hash-imports",
    setup(bundler) {
      bundler.onResolve({ filter: /^#(host|go|embedded|compiled)$/ }, ({ path }) => {
        if (path === "#host") return { path: resolve(`js/hosts/${host}.ts`) };
        return path in texts ? { path, namespace: "text" } : { path: files[path], external: true };
      });
      bundler.onLoad({ filter: /./, namespace: "text" }, ({ path }) => ({ contents: texts[path] }));
    },
  };
}

/** Resolves to the scripts by their paths in dist/, and the source files that went into them. */
export async function bundleScripts({ version, wasm, goRoot }) {
  const embedded = embed(wasm);
  const shim = readFileSync(join(goRoot, "lib/wasm/wasm_exec.js"), "utf8");
  const go = `export default function (globalThis, fs, setTimeout, clearTimeout) {\n${shim}\n}`;
  const scripts = new Map([["embedded.js", embedded]]);
  const inputs = new Set();

  async function bundle({ host, texts, define, ...options }) {
    const { outputFiles, metafile } = await build({
      bundle: true,
      format: "esm",
      target: "es2022",
      minify: true,
      legalComments: "none",
      outdir: "dist",
      write: false,
      metafile: true,
      logLevel: "warning",
      define: {
        GEMS_VERSION: JSON.stringify(version),
        GEMS_WORKER_SOURCE: JSON.stringify(scripts.get("worker.js") ?? ""),
        ...define,
      },
      plugins: [hashImports({ host, texts: { "#go": go, ...texts } })],
      ...options,
    });
    for (const { path, text } of outputFiles) scripts.set(relative("dist", path).replaceAll("\\", "/"), text);
    for (const output of Object.values(metafile.outputs)) {
      for (const [input, { bytesInOutput }] of Object.entries(output.inputs)) if (bytesInOutput) inputs.add(input);
    }
  }

  const present = (entries) => Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path)));
  await bundle({ entryPoints: { worker: "js/worker.ts" }, format: "iife" });
  await Promise.all([
    bundle({
      host: "browser",
      entryPoints: present({ browser: "js/index.ts", plot: "js/plot/index.ts" }),
      splitting: true,
      chunkNames: "chunks/[name]-[hash]",
    }),
    bundle({
      host: "node",
      entryPoints: present({ node: "js/index.ts", cli: "js/cli/main.ts" }),
      platform: "node",
      splitting: true,
      chunkNames: "node-[hash]",
      // Node prints the line that threw, and a minified line is the whole file.
      minify: false,
    }),
    bundle({ host: "workerd", entryPoints: { workerd: "js/index.ts" } }),
    bundle({
      host: "browser",
      entryPoints: { gems: existsSync("js/plot/index.ts") ? "js/classic.ts" : "js/index.ts" },
      format: "iife",
      globalName: "gems",
      texts: { "#embedded": embedded },
      define: { "import.meta.url": "undefined" },
    }),
  ]);
  if (scripts.has("cli.js"))
    scripts.set("cli.js", `#!/usr/bin/env node\n${scripts.get("cli.js").replace(/^#!.*\n/, "")}`);
  return { scripts, inputs };
}
