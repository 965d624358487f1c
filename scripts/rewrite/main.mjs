// Usage: node main.mjs INPUT.wasm OUTPUT.wasm

import { readFileSync, writeFileSync } from "node:fs";
import { rewrite } from "./index.mjs";

const [input, output] = process.argv.slice(2);
writeFileSync(output, rewrite(readFileSync(input)));
