// The dictionary of an SPSS system file: its variables, as GNU PSPP's developer guide describes the records.

import { checkSize } from "../../table/limits.ts";
import type { Cursor } from "../cursor.ts";
import { expect } from "../faults.ts";
import type { Bytes } from "../packing/bytes.ts";

/** A variable as it is stored. Its texts are bytes, since the encoding is named last. */
export interface Stored {
  name: Bytes;
  description?: Bytes | undefined;
  /** 0 for a number. */
  width: number;
  /** The first of the 8-byte slots that it takes in a case. */
  slot: number;
  /** The type of its print format. */
  format: number;
  missing: Bytes[];
  /** Whether the first two missing values are the ends of a range. */
  ranged: boolean;
  labels?: [code: Bytes, label: Bytes][];
}

export interface Dictionary {
  variables: Stored[];
  /** The slots in a case. */
  slots: number;
  /** The extension records, by subtype. */
  extensions: Map<number, Bytes>;
}

const RECORD = { variable: 2, labels: 3, labelled: 4, document: 6, extension: 7, end: 999 };

export function readDictionary(file: Cursor): Dictionary {
  const bySlot = new Map<number, Stored>();
  const extensions = new Map<number, Bytes>();
  let slots = 0;
  for (let type = file.int32(); type !== RECORD.end; type = file.int32()) {
    if (type === RECORD.variable) {
      const [width, described, missing, format] = file.list(5, () => file.int32());
      const name = file.take(8);
      const description = described ? padded(file, file.int32(), 4, 0) : undefined;
      const codes = file.list(Math.abs(missing), () => file.take(8));
      expect(width <= 255 && codes.length <= 3);
      // A width of -1 continues the string before.
      if (width >= 0)
        bySlot.set(slots, {
          name,
          description,
          width,
          slot: slots,
          format: (format >> 16) & 255,
          missing: codes,
          ranged: missing < 0,
        });
      slots++;
      checkSize(0, bySlot.size / 2);
    } else if (type === RECORD.labels) {
      const labels = file.list(file.int32(), (): [Bytes, Bytes] => [file.take(8), padded(file, file.uint(1), 8, 1)]);
      expect(file.int32() === RECORD.labelled);
      for (const slot of file.list(file.int32(), () => file.int32() - 1)) {
        const variable = bySlot.get(slot);
        if (variable) variable.labels = labels;
      }
    } else if (type === RECORD.document) file.skip(80 * file.int32());
    else {
      expect(type === RECORD.extension);
      extensions.set(file.int32(), file.take(file.int32() * file.int32()));
    }
  }
  file.skip(4);
  return { variables: [...bySlot.values()], slots, extensions };
}

/** Text that, with the `before` bytes ahead of it, is padded to a multiple of `unit`. */
function padded(file: Cursor, length: number, unit: number, before: number): Bytes {
  const text = file.take(length);
  file.skip((unit - ((length + before) % unit)) % unit);
  return text;
}
