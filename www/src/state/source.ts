import examples from "../examples.json" with { type: "json" };

type Example = (typeof examples)[number];

/** A file as it was given, before any reading. */
export interface Source {
  /** Tells files apart after they have been copied to the desk. */
  id: number;
  file: File;
  /** Whether the visitor has it on disk, as the copied code expects. */
  onDisk: boolean;
  example?: Example;
}

export { examples };

let sources = 0;

export function diskSource(file: File): Source {
  return { id: ++sources, file, onDisk: true };
}

export function pastedSource(text: string): Source {
  return { id: ++sources, file: new File([text], "pasted.txt"), onDisk: false };
}

export async function exampleSource(example: Example): Promise<Source> {
  const response = await fetch(`examples/${example.file}`).catch(() => undefined);
  if (!response?.ok) throw new Error("The example could not be loaded. Check your connection and try again.");
  return { id: ++sources, file: new File([await response.blob()], example.file), onDisk: false, example };
}
