/** A copy in which the value at a path is replaced, or removed if the new one is undefined. */
export function damaged(result, path, value) {
  const copy = structuredClone(result);
  const parent = path.slice(0, -1).reduce((part, key) => part[key], copy);
  if (value === undefined && Array.isArray(parent)) parent.splice(path.at(-1), 1);
  else parent[path.at(-1)] = value;
  return JSON.parse(JSON.stringify(copy));
}

/** Every path into a value, through the first three items of each list and its last. */
export function pathsOf(value) {
  if (value === null || typeof value !== "object") return [];
  const keys = Array.isArray(value)
    ? [...value.keys()].filter((k) => k < 3 || k === value.length - 1)
    : Object.keys(value);
  return keys.flatMap((key) => [[key], ...pathsOf(value[key]).map((path) => [key, ...path])]);
}
