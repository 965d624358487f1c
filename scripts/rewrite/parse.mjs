// Reads a function as Go's assembler (cmd/internal/obj/wasm) lays it out:
//
//   block $unwind                      if it calls anything
//     loop $dispatch                   if it jumps
//       block ... block
//         br_table by PC_B             local 0: where to start, or to resume after a call
//       end  basic block 0  end  basic block 1 ...
//     end
//     unreachable
//   end
//   i32.const 1
//
// A jump is `i32.const pc; local.set PC_B; br $dispatch`, and a call ends its basic block with `br_if $unwind`.

import { Op, PROLOGUE, Reader, VOID } from "./binary.mjs";

/** Stands for `br_if $unwind`. It is longer, but the same at every depth, and so compresses better. */
const UNWIND = [Op.if, VOID, Op.i32Const, 1, Op.return, Op.end];

/**
 * Returns `{ head, blocks, blockAt }`, or null for a function of any other form.
 * `head` is the bytes before the layout above, and `blockAt` is the block of each pc.
 * A block has `parts`, which are bytes or jumps `{ depth, to, conditional }`, where `depth`
 * counts the constructs open within the block. It also has `next`, the block that it falls into, if any;
 * `successors`; a `pc`; and `resumable`, true if the Go runtime may start the function there.
 * Of `facts`, `defers` says that the function calls deferreturn, and `panics` holds the functions that never return.
 */
export function parseFunction(body, facts) {
  const reader = new Reader(body);
  reader.skipLocals();
  if (!reader.take(...PROLOGUE)) return null;
  const head = body.subarray(0, reader.at);
  const unwinds = reader.take(Op.block, VOID, Op.loop, VOID);
  if (!unwinds && !reader.take(Op.loop, VOID)) return null;

  const blocks = [];
  while (reader.take(Op.block, VOID)) blocks.push({ index: blocks.length, parts: [], successors: [] });
  if (!reader.take(Op.localGet, 0, Op.brTable)) return null;
  const blockAt = Array.from({ length: reader.number() + 1 }, () => blocks[reader.number()]);
  if (!reader.take(Op.end) || blockAt.includes(undefined)) return null;
  blockAt.forEach((block, pc) => {
    block.pc ??= pc;
  });

  for (const block of blocks) if (!readBlock(reader, block, blocks, blockAt, { ...facts, unwinds })) return null;
  const tail = unwinds ? [Op.unreachable, Op.end, Op.i32Const, 1, Op.end] : [Op.unreachable, Op.end];
  return reader.take(...tail) && reader.done ? { head, blocks, blockAt } : null;
}

function readBlock(reader, block, blocks, blockAt, { defers, panics, unwinds }) {
  const dispatch = blocks.length - 1 - block.index;
  const { parts } = block;
  let [depth, copied, last, callee] = [0, reader.at, undefined, undefined];
  const cut = (from, part) => {
    if (from > copied) parts.push(reader.bytes.subarray(copied, from));
    if (part) parts.push(part);
    copied = reader.at;
  };

  while (!reader.done) {
    const from = reader.at;
    const jump = readJump(reader, depth + dispatch);
    if (jump) {
      const to = blockAt[Math.min(jump.pc, blockAt.length - 1)];
      cut(from, { depth, to, conditional: jump.conditional });
      block.successors.push(to);
      last = jump.conditional ? Op.end : Op.br;
      continue;
    }
    // An indirect call borrows PC_B to put an argument under its target. The new form keeps other values
    // in PC_B than the old, so it is the same function only if nothing else touches it.
    if (reader.take(Op.localSet, 0, Op.i32Const, 0, Op.localGet, 0)) {
      last = Op.localGet;
      continue;
    }
    if ([Op.localGet, Op.localSet, Op.localTee].some((op) => reader.take(op, 0))) return false;
    const op = reader.bytes[reader.at++];
    if (op === Op.end && depth === 0) {
      cut(from);
      if (last === Op.br || last === Op.return || last === Op.unreachable) return true;
      block.next = blocks[block.index + 1];
      if (block.next) block.successors.push(block.next);
      else parts.push([Op.unreachable]);
      return true;
    }
    if (op === Op.br || op === Op.brIf) {
      const label = reader.number();
      if (unwinds && op === Op.brIf && label === depth + dispatch + 1) {
        cut(from, UNWIND);
        const returns = !panics.has(callee);
        callee = undefined;
        if (!returns) {
          parts.push([Op.unreachable]);
          last = Op.unreachable;
          continue;
        }
        // The runtime resumes after a call, and at the call itself when it is that of deferreturn.
        if (depth === 0)
          for (const resumed of blocks.slice(block.index + (defers ? 0 : 1), block.index + 2)) resumed.resumable = true;
      } else if (label >= depth) return false;
    } else if (op === Op.call) callee = reader.number();
    else if (op === Op.brTable || !reader.skipOperands(op)) return false;
    if (op === Op.callIndirect) callee = undefined;
    if (op === Op.block || op === Op.loop || op === Op.if) depth++;
    if (op === Op.end) depth--;
    last = op;
  }
  return false;
}

/** Reads a jump, alone or as the whole of an `if`, when one comes next. `label` is that of $dispatch. */
function readJump(reader, label) {
  const from = reader.at;
  const first = reader.bytes[from];
  if (first !== Op.if && first !== Op.i32Const) return null;
  const conditional = reader.take(Op.if, VOID);
  if (reader.take(Op.i32Const)) {
    const pc = reader.number();
    const jumps = reader.take(Op.localSet, 0, Op.br) && reader.number() === label + Number(conditional);
    if (jumps && (!conditional || reader.take(Op.end))) return { pc, conditional };
  }
  reader.at = from;
  return null;
}
