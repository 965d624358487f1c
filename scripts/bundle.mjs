// Bundles js/ once for each kind of host.

import { readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { cached } from "./cached.mjs";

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

/** esbuild leaves regular expressions as written, and a page with no charset would misread them as Windows-1252. */
const inAscii = (script) =>
  script.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Resolves to the scripts by their paths in dist/, and the source files that went into them. */
export async function bundleScripts({ version, wasm, goRoot }) {
  const gzipped = cached("gems.wasm.gz", [wasm], () => gzipSync(wasm));
  const embedded = `// gems.wasm, gzipped, in base 64.\nexport default "${gzipped.toString("base64")}";\n`;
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
    for (const { path, text } of outputFiles) scripts.set(relative("dist", path).replaceAll("\\", "/"), inAscii(text));
    for (const output of Object.values(metafile.outputs)) {
      for (const [input, { bytesInOutput }] of Object.entries(output.inputs)) if (bytesInOutput) inputs.add(input);
    }
  }

  await bundle({ entryPoints: { worker: "js/worker.ts" }, format: "iife" });
  await Promise.all([
    bundle({
      host: "browser",
      entryPoints: { browser: "js/index.ts", plot: "js/plot/index.ts" },
      splitting: true,
      chunkNames: "chunks/[name]-[hash]",
    }),
    bundle({
      host: "node",
      entryPoints: { node: "js/index.ts", cli: "js/cli/main.ts" },
      platform: "node",
      splitting: true,
      chunkNames: "node-[hash]",
      // Node prints the line that threw, and a minified line is the whole file.
      minify: false,
    }),
    bundle({ host: "workerd", entryPoints: { workerd: "js/index.ts" } }),
    bundle({
      host: "browser",
      entryPoints: { gems: "js/classic.ts" },
      format: "iife",
      globalName: "gems",
      texts: { "#embedded": embedded },
      define: { "import.meta.url": "undefined" },
    }),
  ]);
  scripts.set("cli.js", `#!/usr/bin/env node\n${scripts.get("cli.js")}`);
  return { scripts, inputs };
}
