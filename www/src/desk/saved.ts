// Tells a result that the page saved from a table.

import { impute } from "gems-wasm";
import { CHANGE_ORDER, columnsOf, type Preparation } from "../state/recipe.ts";
import type { Source } from "../state/source.ts";
import type { Result } from "./models.ts";
import type { Control } from "./protocol.ts";

export type Saved = Result & { preparation?: Preparation };

const DAMAGED =
  "This saved result is incomplete, or was changed after it was saved. Open the file as the page saved it, or run the analysis again.";
const NEWER = "This result was saved by a newer version of the page. Reload the page while online, and open it again.";
const NO_MODEL =
  "This file holds a check of an answer, and not the answer itself. Open the file that “Full result” saved, whose name ends in -network.json or -regression.json.";

const isList = (list: unknown, test: (item: never) => boolean) => Array.isArray(list) && (list as never[]).every(test);
const isText = (value: unknown) => typeof value === "string";
const isValue = (value: unknown) => value === null || typeof value !== "object";

function isPreparation({ codes, filters, changes }: Preparation): boolean {
  const isPair = (pair: unknown[]) => isList(pair, isValue) && pair.length === 2;
  return (
    isList(codes?.everywhere, isValue) &&
    isList(codes.literal, isText) &&
    isList(codes.byColumn, (entry: unknown[]) => typeof entry?.[0] === "string" && isList(entry[1], isValue)) &&
    isList(filters, (filter: Preparation["filters"][number]) =>
      filter?.kind === "rows" ? isList(filter.numbers, Number.isInteger) : isList(filter && columnsOf(filter), isText),
    ) &&
    isList(
      changes,
      (change: Preparation["changes"][number]) =>
        CHANGE_ORDER.includes(change?.kind) &&
        typeof change.column === "string" &&
        (change.kind !== "recode" || isList(change.pairs, isPair)),
    )
  );
}

/** Has the package check the whole of a result, by using it on an empty row. */
async function check(saved: Saved, signal?: AbortSignal): Promise<void> {
  const nodes = saved.kind === "ggm" ? saved.nodes : saved.forest?.nodes;
  const row = Object.fromEntries(Array.isArray(nodes) ? nodes.map((node) => [node?.name, null]) : []);
  await impute(saved, [row], { signal }).catch((error) => {
    // The model has passed, and asks for more than holes, such as an exposure.
    if (error.code === "bad_data" || error.code === "unknown_column") return;
    if (error.code !== "bad_result") throw error;
    throw new Error(/newer/.test(error.message) ? NEWER : DAMAGED);
  });
  // The page also shows what the package has no need to read.
  const shown =
    isList(saved.warnings, (warning: Saved["warnings"][number]) => typeof warning?.message === "string") &&
    typeof saved.n === "number" &&
    (saved.preparation === undefined || isPreparation(saved.preparation ?? {}));
  if (!shown) throw new Error(DAMAGED);
}

async function parse(file: File): Promise<Saved | undefined> {
  if (!/^\s*\{\s*"/.test(await file.slice(0, 200).text())) return undefined;
  const text = await file.text();
  let value: object;
  try {
    value = JSON.parse(text);
  } catch {
    if (/"kind":\s*"g[gl]m"/.test(text)) throw new Error(DAMAGED);
    return undefined;
  }
  if ("kind" in value && (value.kind === "ggm" || value.kind === "glm")) return value as Saved;
  if ("seed" in value && "failed" in value && "warnings" in value) throw new Error(NO_MODEL);
  return undefined;
}

/** Takes a copy of a file, which may change on disk while it is worked on, and opens it if it is a saved result. */
export async function open({ signal }: Control, given: Source): Promise<{ source: Source; saved?: Saved }> {
  const bytes = await given.file.arrayBuffer().catch(() => {
    throw new Error("The browser could not open it. It may be a folder, too large, or no longer where it was.");
  });
  const source = { ...given, file: new File([bytes], given.file.name) };
  const saved = await parse(source.file);
  if (saved) await check(saved, signal);
  return { source, saved };
}
