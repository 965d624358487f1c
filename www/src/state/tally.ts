import { useEffect, useState } from "preact/hooks";
import { ask } from "../desk/client.ts";
import type { Reading, Tally } from "../desk/profile.ts";

/** A column's values as read, once the desk has counted them. */
export function useTally({ recipe }: Reading, column: string | undefined): Tally | undefined {
  const [counted, setCounted] = useState<{ column: string; tally: Tally }>();
  useEffect(() => {
    if (column === undefined) return;
    const controller = new AbortController();
    ask("tally", { signal: controller.signal }, recipe, column).then(
      (tally) => setCounted({ column, tally }),
      // This recipe has been read before, so only an abort or the end of the desk gets here.
      () => {},
    );
    return () => controller.abort();
  }, [recipe, column]);
  return counted?.column === column ? counted?.tally : undefined;
}
