// Collects strings in one JSON array, so that a single `JSON.parse` decodes them all. One that recurs is there once.
import { sameBytes } from './fields';
import { TEXTS } from './layout';

const SLOTS = 256;
const SLOT_BYTES = 16;
/** Times 2^64. A product with it has well-mixed top bits. */
const GOLDEN_RATIO: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
const EMPTY_ITEM: u16 = 0x305b; // [0
const COMMA: u8 = 0x2c;
const CLOSING_BRACKET: u8 = 0x5d;

/** Recent strings by their hash: the length, the address and the index of each. */
const RECENT = memory.data(SLOTS * SLOT_BYTES, 16);

let end: usize = 0;
let count = 0;

/** Index 0 stands for no text. */
export function clearTexts(): void {
  memory.fill(RECENT, 0, SLOTS * SLOT_BYTES);
  store<u16>(TEXTS, EMPTY_ITEM);
  end = TEXTS + 2;
  count = 1;
}

/** Takes a string with its quotes, and returns its index. */
export function addText(start: usize, length: i32): i32 {
  const slot = slotFor(start, length);
  if (load<i32>(slot) === length && inline.always(isSame(load<usize>(slot, 4), start, length)))
    return load<i32>(slot, 8);
  store<i32>(slot, length);
  store<usize>(slot, start, 4);
  store<i32>(slot, count, 8);
  store<u8>(end++, COMMA);
  for (let done = 0; done < length; done += 16) v128.store(end + done, v128.load(start + done));
  end += length;
  return count++;
}

/** Returns the address after the array. */
export function closeTexts(): usize {
  store<u8>(end, CLOSING_BRACKET);
  return end + 1;
}

/** Goes by the last 8 bytes, where ids and paths differ most. */
function slotFor(start: usize, length: i32): usize {
  const last = length >= 8 ? load<u64>(start + length - 8) : load<u64>(start) << (64 - 8 * length);
  return RECENT + <usize>(((last + length) * GOLDEN_RATIO) >> 56) * SLOT_BYTES;
}

function isSame(one: usize, other: usize, length: i32): bool {
  let same = 0;
  while (same < length && sameBytes(one + same, other + same) === 0xffff) same += 16;
  return same + ctz(~sameBytes(one + same, other + same)) >= length;
}
