import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { root } from "../support/data.js";
import { project, run, writeFiles } from "../support/packed.js";

const folder = await project();
const installed = `${folder}/node_modules/gems-wasm`;
const tarball = `${folder}/${(await readdir(folder)).find((name) => name.endsWith(".tgz"))}`;
const files = await readdir(installed, { recursive: true });
const read = (name) => readFile(`${installed}/${name}`, "utf8");
const tool = (name, ...args) => run(`${root}node_modules/.bin/${name}`, args, { cwd: folder });

test("publint finds nothing", async () => {
  assert.match(await tool("publint", "run", tarball, "--strict"), /All good/);
});

test("the types resolve wherever ES modules do", async () => {
  await tool("attw", tarball, "--profile", "esm-only", "--entrypoints", ".", "./plot");
});

test("a strict TypeScript project compiles with no other package, and misuse does not", async () => {
  await writeFiles(folder, {
    "use.ts": `
      import { bootstrap, createEngine, GemsError, ggm, glm, impute, predict, readTable } from "gems-wasm";
      import { networkPlot } from "gems-wasm/plot";
      const data = await readTable("a,b");
      const network = await ggm(data, { keep: [["a", "b"]] });
      document.body.append(networkPlot(await ggm({ a: new Float64Array(2) }, network.options)));
      const fit = await createEngine({ worker: false }).glm(data, { response: "a" });
      export const numbers: number[] = [
        ...(await predict(fit, data)),
        (await impute(fit, data, { draws: 2 }))[0].length,
        (await bootstrap(network, data)).edges[0].inclusion,
        (await bootstrap(fit, data)).terms[0].inclusion,
        new GemsError("bad_data", "").code.length,
      ];
      // @ts-expect-error
      await ggm(data, { serch: "path" });
      // @ts-expect-error
      await glm(data, {});
      // @ts-expect-error
      await predict(network, data);`,
  });
  await tool("tsc", "--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "use.ts");
});

test("every option and field of the public types has a doc comment", async () => {
  const types = files.filter((name) => name.endsWith(".d.ts"));
  const text = (await Promise.all(types.map(read))).join("\n");
  const reexported = (await read("dist/types/index.d.ts")) + (await read("dist/types/plot/index.d.ts"));
  const typeFiles = types.filter((name) => name.endsWith("types.d.ts"));
  const declared = (await Promise.all(typeFiles.map(read))).join("\n");
  const isPublic = (name) => new RegExp(`\\b${name}\\b`).test(reexported + declared);
  let fields = 0;
  for (const [, name, body] of text.matchAll(/^export interface (\w+).*\{\n([\s\S]*?)^\}/gm)) {
    if (!isPublic(name)) continue;
    for (const [, comment, field] of body.matchAll(/(\*\/\n)?^ +(\w+)\??[:(]/gm)) {
      fields++;
      assert.ok(comment, `${name}.${field} has none`);
    }
  }
  assert.ok(fields > 100, `only ${fields} fields were found`);
});

test("the main entry with its module and worker is at most 1.5 MB gzipped, with no plots or workbook reader", async (t) => {
  const { metafile } = await build({
    entryPoints: ["browser.js"],
    absWorkingDir: `${installed}/dist`,
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const eager = new Set(["browser.js"]);
  for (const name of eager) {
    for (const { path, kind } of metafile.inputs[name].imports) if (kind === "import-statement") eager.add(path);
  }
  let bytes = 0;
  for (const name of [...eager, "worker.js", "gems.wasm"])
    bytes += gzipSync(await readFile(`${installed}/dist/${name}`)).length;
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes <= 1_500_000, `${bytes} bytes`);

  const holders = async (marker) => {
    const scripts = [...Object.keys(metafile.inputs), "plot.js"];
    const texts = await Promise.all(scripts.map((name) => read(`dist/${name}`)));
    return scripts.filter((_, k) => texts[k].includes(marker));
  };
  for (const marker of ["sharedStrings", "text-anchor"]) {
    const found = await holders(marker);
    assert.ok(found.length > 0 && !found.some((name) => eager.has(name)), `${marker} is in ${found}`);
  }
});

test("the package holds its licence and the notices of what it bundles, and no data, Go or dependency", async () => {
  assert.match(await read("LICENSE"), /MIT License/);
  const notices = await read("dist/NOTICES.txt");
  for (const name of ["The Go Authors", "@observablehq/plot", "d3-force"]) assert.ok(notices.includes(name), name);
  assert.deepEqual(
    files.filter((name) => /\.(csv|gz|data|xlsx|go)$/.test(name)),
    [],
  );
  assert.equal(JSON.parse(await read("package.json")).dependencies, undefined);
  for (const name of files.filter((name) => /\.(js|wasm|ts|txt)$/.test(name))) {
    assert.ok(!(await read(name)).includes(root), `${name} holds a path of the build machine`);
  }
});
