// Writes a Go function with direct branches and real loops.
//
// Go sends every jump through one table, because a goroutine may resume in the middle of a loop and WebAssembly
// enters a loop only at its top. Hosts optimise that poorly. Here only a loop that really can be entered from the
// side gets a table, behind a test of PC_B: 0 means its top, and anything else is the pc to go on to.

import { i32Const, Op, unsigned, VOID } from "./binary.mjs";
import { arrange } from "./loops.mjs";
import { parseFunction } from "./parse.mjs";

/** Returns the pieces of an equivalent function body. One of an unknown form is returned as it is. */
export function structureFunction(body, facts) {
  const parsed = parseFunction(body, facts);
  if (!parsed) return [body];
  const { head, blocks, blockAt } = parsed;
  // No jump leads to the block that runs after a recovered panic, so the search starts at every resumable one too.
  const resumable = blocks.filter((block) => block.resumable);
  const top = { parts: [], next: blocks[0], successors: [blocks[0]] };
  const root = arrange([blocks[0], ...resumable, top]);
  for (const block of [top, ...blocks]) if (block.parent) for (const to of block.successors) connect(block, to);
  // A function also starts again in its first block, after its stack has grown. Any other start traps.
  for (const block of [blocks[0], ...resumable]) enter(root, block);

  const pieces = [head];
  /** The open constructs, innermost last. A block is known by the item that follows it, and a loop by its `items`. */
  const labels = [];
  const labelOf = (label, depth) => unsigned(labels.length - 1 - labels.lastIndexOf(label) + depth);

  function jump(from, { to, depth, conditional }, mayFall) {
    const { source, target, backward } = route(from, to);
    const loop = backward ? to.parent : target;
    const setsPc = loop.entries ? [...i32Const(to === loop.header ? 0 : to.pc), Op.localSet, 0] : [];
    const label = backward ? loop.items : target;
    if (mayFall && !backward && source === from && target.position === from.position + 1) return setsPc;
    if (!conditional) return [...setsPc, Op.br, ...labelOf(label, depth)];
    if (setsPc.length === 0) return [Op.brIf, ...labelOf(label, depth)];
    return [Op.if, VOID, ...setsPc, Op.br, ...labelOf(label, depth + 1), Op.end];
  }

  function writeBlock(block) {
    for (const part of block.parts) pieces.push(part.to ? jump(block, part, false) : part);
    if (block.next) pieces.push(jump(block, { to: block.next, depth: 0 }, true));
  }

  /** Goes on to the item that holds PC_B. A pc at which nothing may enter traps. */
  function writeDispatch(region) {
    const isEntry = (block) => region.entries.has(block);
    const [first, last] = [blockAt.findIndex(isEntry), blockAt.findLastIndex(isEntry)];
    const table = [];
    for (const block of blockAt.slice(first, last + 1)) {
      const item = isEntry(block) && itemOf(region, block);
      if (!item) table.push(0);
      else table.push(...(item.position === 0 ? [1] : labelOf(item, 2)));
    }
    pieces.push(
      [Op.localGet, 0, Op.if, VOID, Op.block, VOID, Op.localGet, 0, ...i32Const(first), Op.i32Sub],
      [Op.brTable, ...unsigned(last - first + 1)],
      table,
      [0, Op.end, Op.unreachable, Op.end],
    );
  }

  function writeRegion(region) {
    const opening = openings(region);
    const open = (position) => {
      for (const item of opening.get(position) ?? []) {
        labels.push(item);
        pieces.push([Op.block, VOID]);
      }
    };
    open(-1);
    if (region.entries) writeDispatch(region);
    for (const item of region.items) {
      if (item.firstSource !== undefined) close();
      open(item.position);
      if (item.isLoop) writeLoop(item);
      else writeBlock(item);
    }
  }

  function writeLoop(loop) {
    pieces.push([Op.loop, VOID]);
    labels.push(loop.items);
    writeRegion(loop);
    close();
  }

  function close() {
    labels.pop();
    pieces.push([Op.end]);
  }

  writeRegion(root);
  pieces.push([Op.unreachable, Op.end]);
  return pieces;
}

/** The item of a region that is or holds `block`, if there is one. */
function itemOf(region, block) {
  let item = block;
  while (item && item.parent !== region) item = item.parent;
  return item;
}

/** The items that hold the two ends of a jump, in the innermost region that holds both. */
function route(from, to) {
  let source = from;
  while (!itemOf(source.parent, to)) source = source.parent;
  const target = itemOf(source.parent, to);
  return { source, target, backward: target.position <= source.position };
}

/** Notes the label and the tables that a jump needs. */
function connect(from, to) {
  const { source, target, backward } = route(from, to);
  if (backward) return;
  const falls = source === from && target.position === from.position + 1 && !from.parts.some((part) => part.to === to);
  if (!falls) target.firstSource = Math.min(target.firstSource ?? Infinity, source.position);
  if (target.isLoop && to !== target.header) enter(target, to);
}

/** Lets a block be reached by its pc from the top of a region. */
function enter(region, block) {
  region.entries ??= new Set([region.header]);
  region.entries.add(block);
  const item = itemOf(region, block);
  if (item.position > 0) item.firstSource = -1;
  if (item.isLoop && block !== item.header) enter(item, block);
}

/** For each position, the items whose labels open there, outermost first. A label opens as late as nesting allows. */
function openings(region) {
  const opening = new Map();
  const closed = [];
  for (const item of region.items) {
    if (item.firstSource === undefined) continue;
    let start = item.firstSource;
    while (closed.length > 0 && closed.at(-1).end > start) start = Math.min(start, closed.pop().start);
    closed.push({ start, end: item.position });
    opening.set(start, [item, ...(opening.get(start) ?? [])]);
  }
  return opening;
}
