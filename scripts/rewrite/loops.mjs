// Finds the nested loops of a function's basic blocks, and an order in which every other jump goes forward.

/**
 * Arranges the blocks that `starts` reach as a region `{ header, items }`, whose header is the last start. Its items
 * are blocks and inner regions (loops), in order; each gets its `parent` and its `position` among the items.
 * A loop is confined to `members`. Its header is its first item, and the jumps to it are the only ones that go back.
 */
export function arrange(starts, members) {
  const header = starts.at(-1);
  const region = { header, isLoop: members !== undefined, items: [] };
  const successorsOf = (block) => block.successors.filter((to) => to !== header && (members?.has(to) ?? true));
  for (const component of components(starts, successorsOf)) {
    const [first] = component;
    const cyclic = component.length > 1 || successorsOf(first).includes(first);
    const item = cyclic ? arrange([first], new Set(component)) : first;
    item.parent = region;
    item.position = region.items.push(item) - 1;
  }
  return region;
}

/** Tarjan's strongly connected components, in topological order. Each starts with the block that was reached first. */
function components(starts, successorsOf) {
  const found = [];
  const stack = [];
  /** A block's place on the stack, or Infinity once its component is found. */
  const place = new Map();
  function visit(block) {
    const own = stack.push(block) - 1;
    place.set(block, own);
    let lowest = own;
    // What is visited first is placed last, and the compiler puts unlikely blocks late.
    for (const to of successorsOf(block).sort((a, b) => b.index - a.index)) {
      lowest = Math.min(lowest, place.get(to) ?? visit(to));
    }
    if (lowest < own) return lowest;
    found.push(stack.splice(own));
    for (const member of found.at(-1)) place.set(member, Infinity);
    return Infinity;
  }
  for (const start of starts) if (!place.has(start)) visit(start);
  return found.reverse();
}
