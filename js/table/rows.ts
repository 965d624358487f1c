// Makes row objects.

export type Row = Record<string, unknown>;

/** Sets an own property, even one called `__proto__`. */
function setCell(row: Row, name: string, value: unknown): void {
  if (name === "__proto__") {
    Object.defineProperty(row, name, { value, enumerable: true, writable: true, configurable: true });
  } else {
    row[name] = value;
  }
}

/** Engines keep a fast, shared shape for objects of up to about this many keys. */
const SHAPED_KEYS = 1000;

/** Turns columns into row objects. `nullify` writes null for NaN. */
export function toRows(
  names: readonly string[],
  columns: readonly ArrayLike<unknown>[],
  count: number,
  nullify = false,
): Row[] {
  // Copies of a template share its shape, where objects grown key by key would turn into slow dictionaries.
  const template: Row = names.length < SHAPED_KEYS ? Object.fromEntries(names.map((name) => [name, null])) : {};
  const rows: Row[] = [];
  for (let i = 0; i < count; i++) {
    const row = { ...template };
    for (let j = 0; j < names.length; j++) {
      const cell = columns[j][i];
      setCell(row, names[j], nullify && Number.isNaN(cell) ? null : cell);
    }
    rows.push(row);
  }
  return rows;
}
