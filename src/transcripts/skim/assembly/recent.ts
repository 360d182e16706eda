import { isSame } from './fields';

const CELLS = 256;
const LONGEST = 256;
/** Times 2^64. A product with it has well-mixed top bits. */
const GOLDEN_RATIO: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

const TEXTS = memory.data(CELLS * LONGEST + 16);
const LENGTHS = memory.data(CELLS * 4, 4);

/**
 * Remembers a short text, in one of the cells numbered from 1. Returns that number if the cell had this text already,
 * its negative if it has it only now, and 0 for a long text.
 */
export function remember(start: usize, end: usize): i32 {
  const length = <i32>(end - start);
  if (length > LONGEST) return 0;
  const cell = cellFor(start, length);
  const kept = TEXTS + cell * LONGEST;
  if (load<i32>(LENGTHS + cell * 4) === length && isSame(kept, start, length)) return cell + 1;
  store<i32>(LENGTHS + cell * 4, length);
  for (let done = 0; done < length; done += 16) v128.store(kept + done, v128.load(start + done));
  return -(cell + 1);
}

/** Goes by the last 8 bytes, where ids, times and paths differ most. */
function cellFor(start: usize, length: i32): i32 {
  const last = length >= 8 ? load<u64>(start + length - 8) : load<u64>(start) << (64 - 8 * length);
  return <i32>(((last + length) * GOLDEN_RATIO) >> 56);
}
