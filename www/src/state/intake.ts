import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { diskSource, pastedSource, type Source } from "./source.ts";

/** The parts of the page that take the files dropped on them. */
const zones = new WeakMap<EventTarget, (source: Source) => void>();

export function useOwnDrops<T extends Element>(onSource: (source: Source) => void): RefObject<T | null> {
  const ref = useRef<T>(null);
  useLayoutEffect(() => {
    if (ref.current) zones.set(ref.current, onSource);
  }, [onSource]);
  return ref;
}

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
    const take = (files: FileList, receive = onSource) => {
      if (files.length === 1) receive(diskSource(files[0]));
      else onRefusal(`That was ${files.length} files. Give one at a time.`);
    };
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // Otherwise the browser would leave the page to show the file.
      event.preventDefault();
      setHovering(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      const zone = event.composedPath().find((target) => zones.has(target));
      if (event.type === "drop") take(event.dataTransfer.files, zone && zones.get(zone));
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
