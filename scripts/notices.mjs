import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

function notice(title, folder) {
  const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copying|notice|patents)(\.(md|txt))?$/i.test(name));
  if (files.length === 0) throw new Error(`${title} is bundled, but ${folder} has no licence file.`);
  const texts = files.sort().map((name) => readFileSync(join(folder, name), "utf8").trim());
  return ["-".repeat(80), title, ...texts].join("\n\n");
}

/** The licences of the npm packages that some bundled files, given by their paths, belong to. */
export function libraryNotices(inputs) {
  const libraries = new Set([...inputs].flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  return [...libraries].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return notice(`${name} ${version}`, folder);
  });
}

/**
 * The licences of all that the package bundles. `goModules` has a line "path<tab>folder" for each
 * Go package from another module, and `inputs` holds the paths of the bundled JavaScript files.
 */
export function notices({ goRoot, goModules, inputs }) {
  const modules = new Set(goModules.split("\n").filter(Boolean));
  const sections = [
    "gems-wasm bundles the following software, under these terms.",
    notice("The Go runtime, standard library and wasm_exec.js", goRoot),
    ...[...modules].sort().map((line) => notice(...line.split("\t"))),
    ...libraryNotices(inputs),
  ];
  return `${sections.join("\n\n")}\n`;
}
