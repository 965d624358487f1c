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

import { Op, Reader, VOID } from "./binary.mjs";

/**
 * Returns `{ head, unwinds, blocks, blockAt }`, or null for a function of any other form.
 * `head` is the bytes before the layout above, and `blockAt` is the block of each pc.
 * A block has `parts`, which are bytes, `{ depth, unwind }` or `{ depth, to, conditional }`, where `depth`
 * counts the constructs open within the block. It also has `next`, the block that it falls into, if any;
 * `successors`; a `pc`; and `resumable`, true if the Go runtime may start the function there.
 */
export function parseFunction(body) {
  const reader = new Reader(body);
  for (let groups = reader.number(); groups > 0; groups--) {
    reader.number();
    reader.at++;
  }
  if (!reader.take(Op.globalGet, 0, Op.localSet, 1)) return null;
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

  for (const block of blocks) if (!readBlock(reader, block, blocks, blockAt)) return null;
  const tail = unwinds ? [Op.unreachable, Op.end, Op.i32Const, 1, Op.end] : [Op.unreachable, Op.end];
  return reader.take(...tail) && reader.done ? { head, unwinds, blocks, blockAt } : null;
}

function readBlock(reader, block, blocks, blockAt) {
  const dispatch = blocks.length - 1 - block.index;
  const { parts } = block;
  let [depth, copied, last] = [0, reader.at, undefined];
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
      if (op === Op.brIf && label === depth + dispatch + 1) {
        cut(from, { depth, unwind: true });
        // The runtime resumes after a call, and at the call itself when it is that of deferreturn.
        if (depth === 0)
          for (const { index } of blocks.slice(block.index, block.index + 2)) blocks[index].resumable = true;
      } else if (label >= depth) return false;
    } else if (!reader.skipOperands(op)) return false;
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
