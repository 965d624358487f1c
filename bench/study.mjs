// Runs a study of accuracy. Each script under accuracy/ is one, named by its path, and gives its own flags at its top.
// Usage: ./build.sh study [NAME] [FLAGS]. Without a name it repeats the paper's tables; `list` gives the names.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("accuracy/", import.meta.url));
// A script that exports something is a part of other studies.
const studies = readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith(".mjs") && !/^export /m.test(readFileSync(folder + file, "utf8")))
  .map((file) => file.slice(0, -".mjs".length).replaceAll("\\", "/"))
  .sort();

const words = process.argv.slice(2);
if (words[0] === "list") {
  console.log(studies.join("\n"));
} else {
  const name = studies.includes(words[0]) ? words.shift() : "paper";
  process.exit(spawnSync(process.execPath, [`${folder}${name}.mjs`, ...words], { stdio: "inherit" }).status ?? 1);
}
