import { useLayoutEffect, useState } from "preact/hooks";
import { pastedSource, type Source } from "./source.ts";

/** Takes a file dropped anywhere on the page, or a table pasted outside a field. Tells whether a file hovers. */
export function useIntake(
  onSource: (source: Source) => void,
  onRefusal: (reason: string) => void,
  empty: boolean,
): boolean {
  const [hovering, setHovering] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const take = (files: FileList) => {
      if (files.length === 1) onSource({ file: files[0], onDisk: true });
      else onRefusal(`That was ${files.length} files. Give one table at a time.`);
    };
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // Otherwise the browser would leave the page to show the file.
      event.preventDefault();
      setHovering(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") take(event.dataTransfer.files);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) document.addEventListener(type, onDrag, { signal });

    const onPaste = ({ target, clipboardData }: ClipboardEvent) => {
      // A stray paste must not replace a table that is being worked on.
      if (!empty || !clipboardData || (target instanceof Element && target.closest("input, textarea"))) return;
      // Spreadsheets copy a picture of the cells beside their text, so the text comes first.
      const text = clipboardData.getData("text/plain");
      if (text.trim().includes("\n")) onSource(pastedSource(text));
      else if (clipboardData.files.length > 0) take(clipboardData.files);
    };
    document.addEventListener("paste", onPaste, { signal });
    return () => listening.abort();
  }, [onSource, onRefusal, empty]);
  return hovering;
}
