// Builds the site from the built package, into build/site.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { libraryNotices } from "../scripts/notices.mjs";
import { policy } from "./policy.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => readFileSync(join(root, path));

/** Resolves to the bundled files, and adds the paths of their sources to `inputs`. */
async function bundle(options, inputs = new Set()) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    bundle: true,
    minify: true,
    target: ["es2022", "chrome111", "firefox125", "safari16.4"],
    outdir: "site",
    write: false,
    metafile: true,
    ...options,
  });
  for (const path of Object.keys(metafile.inputs)) inputs.add(join(root, path));
  return outputFiles.map(({ path, contents }) => [basename(path), contents]);
}

function licences(examples, inputs) {
  const sections = [
    ["gems-wasm", read("LICENSE")],
    ...examples.map(({ file, by, from }) => [`examples/${file}`, `${by} ${from}`]),
    ["Preact, linkedom and the software inside them", libraryNotices(inputs).join("\n\n")],
    ["Software inside gems-wasm", read("dist/NOTICES.txt")],
  ];
  // The mark tells browsers the encoding, which static hosts leave unsaid for text.
  return `\ufeff${sections.map(([title, text]) => `${title}\n${"=".repeat(title.length)}\n\n${text}`.trim()).join("\n\n")}\n`;
}

/** The site's files, by their paths in it. */
export async function siteFiles() {
  const { version } = JSON.parse(read("package.json"));
  const examples = JSON.parse(read("www/src/examples.json"));
  const page = String(read("www/static/index.html")).replaceAll("%POLICY%", policy).replace("%VERSION%", version);
  const inputs = new Set();
  const scripts = await bundle(
    {
      entryPoints: { site: "www/src/site.tsx", desk: "www/src/desk/worker.ts" },
      format: "esm",
      splitting: true,
      // The package looks for gems.wasm and worker.js beside whichever script holds it.
      chunkNames: "part-[hash]",
      // The package's spare copy of the module, for hosts that lose gems.wasm, and linkedom's optional canvas.
      external: ["*/embedded.js", "canvas"],
    },
    inputs,
  );
  const files = new Map([
    ["index.html", page],
    ["icon.svg", read("www/static/icon.svg")],
    ["licences.txt", licences(examples, inputs)],
    ["gems.wasm", read("dist/gems.wasm")],
    ["worker.js", read("dist/worker.js")],
    ...examples.map(({ file }) => [`examples/${file}`, read(`testdata/data/${file}`)]),
    ...scripts,
    ...(await bundle({ entryPoints: { site: "www/src/styles/site.css" } })),
  ]);
  const hash = createHash("sha256");
  for (const contents of files.values()) hash.update(contents);
  const site = { files: [...files.keys()], digest: hash.digest("hex").slice(0, 16), policy };
  const worker = await bundle({
    entryPoints: ["www/worker/service-worker.ts"],
    define: { SITE: JSON.stringify(site) },
  });
  return new Map([...files, ...worker]);
}

if (resolve(process.argv[1] ?? "") === fileURLToPath(import.meta.url)) {
  if (!existsSync(join(root, "dist/gems.wasm"))) {
    console.error("The site is made from the built package. Run ./build.sh first.");
    process.exit(1);
  }
  const folder = join(root, "build/site");
  const files = await siteFiles();
  rmSync(folder, { recursive: true, force: true });
  for (const [name, contents] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  console.log("Built the site in build/site. To deploy it, copy that folder.");
}
