import type { Source } from "../state/source.ts";

export function save(name: string, contents: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(contents);
  link.download = name;
  link.click();
  // Some browsers read the address only once the visitor has chosen where to save.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** The start of the names of the files that come from this one, as "trial" is of trial-network.svg. */
export function stemOf({ file }: Source): string {
  return file.name.replace(/(\.\w+)?(\.gz)?$/i, "") || "table";
}

export function jsonFile(value: object): Blob {
  return new Blob([`${JSON.stringify(value, null, 2)}\n`], { type: "application/json" });
}
