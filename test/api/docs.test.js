import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import * as gems from "gems-wasm";
import { root } from "../support/data.js";
import { run } from "../support/packed.js";

const pages = [...readdirSync(root), ...readdirSync(`${root}docs`).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
const read = (page) => readFileSync(join(root, page), "utf8");
const FENCED = /^```(.*)\n([\s\S]*?)^```$/gm;
const prose = (page) => read(page).replace(FENCED, "");

/** The anchors that GitHub gives to a page's headings. */
function anchors(page) {
  return [...prose(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

for (const page of pages) {
  const blocks = [...read(page).matchAll(FENCED)].filter(([, language]) => language === "js");
  if (blocks.length > 0) {
    test(`the ${blocks.length} examples of ${page} run, in order, as one module`, async () => {
      // Inside the checkout, "gems-wasm" resolves to the built package.
      const script = `${root}build/examples/${basename(page, ".md")}.js`;
      mkdirSync(dirname(script), { recursive: true });
      writeFileSync(script, blocks.map(([, , code]) => code).join("\n"));
      await run(process.execPath, [script], { cwd: `${root}testdata/data` });
    });
  }

  test(`the relative links of ${page} lead somewhere`, () => {
    const broken = [...prose(page).matchAll(/(?:\]\(|\b(?:src|srcset|href)=")(?![a-z]+:)([^)"\s]+)/g)].flatMap(
      ([, link]) => {
        const [path, anchor] = link.split("#");
        const target = path ? join(dirname(page), path) : page;
        const sound =
          existsSync(join(root, target)) && (!anchor || !target.endsWith(".md") || anchors(target).includes(anchor));
        return sound ? [] : [link];
      },
    );
    assert.deepEqual(broken, []);
  });
}

/** What a pattern's first group matches in the source files under some folders. */
function inSources(folders, pattern) {
  const files = folders.flatMap((folder) =>
    readdirSync(root + folder, { recursive: true }).map((name) => `${folder}/${name}`),
  );
  const sources = files.filter((name) => /(?<!_test)\.(go|ts)$/.test(name));
  return sources.flatMap((name) => [...read(name).matchAll(pattern)].map(([, match]) => match));
}

/** The names that the given pages never show as code. */
function unnamed(among, names) {
  const words = new Set(
    among.flatMap((page) =>
      read(page)
        .match(/`[^`\n]+`/g)
        .join(" ")
        .match(/\w+/g),
    ),
  );
  return [...new Set(names)].filter((name) => !words.has(name));
}

const reference = pages.filter((page) => /^docs\/(api|plots)/.test(page));
const index = read("js/index.ts");
const typeFiles = [...index.matchAll(/^export type .* from "\.(.*)";$/gm)].map(([, path]) => `js${path}`);
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, match]) => match);

test("the reference names every export, option, field and error code", () => {
  const names = [
    ...Object.keys(gems),
    ...typeFiles.flatMap((file) => matches(read(file), /^ +(\w+)\??: .*;$/gm)),
    ...matches(read("js/errors.ts"), /\| "(\w+)"/g),
  ];
  assert.ok(["too_large", "partialCorrelation", "maxIterations"].every((name) => names.includes(name)));
  assert.deepEqual(unnamed(reference, names), []);
});

test("the reference names every exported type", () => {
  const listed = `${index}${read("js/plot/index.ts")}`.match(/^export (?:(?:type )?\{[^}]*|interface \w+)/gm);
  const whole = matches(index, /^export type \* from "\.(.*)";$/gm).map((path) => read(`js${path}`));
  const types = [...listed.join(" ").match(/\b[A-Z]\w+/g), ...matches(whole.join(""), /^export \w+ (\w+)/gm)];
  assert.ok(["Engine", "Network", "PlotOptions"].every((name) => types.includes(name)));
  assert.deepEqual(unnamed(reference, types), []);
});

test("the page of warnings names every code", () => {
  const folders = ["engine", "ggm", "glm", "internal", "resample", "js"];
  const codes = inSources(folders, /\b(?:Warningf|warn\w*)\(\s*"([a-z_]+)"/g);
  assert.ok(codes.includes("separation") && codes.includes("stray_text"));
  assert.deepEqual(unnamed(["docs/warnings.md"], codes), []);
});
