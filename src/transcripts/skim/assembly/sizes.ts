// What `textLength` gives for a value that is known to be valid JSON, without decoding it.
import { afterLiteral, BACKSLASH, is, QUOTE } from './tokens';

const LITERAL_SIZE = 4;
const LETTER_U: u8 = 0x75;

let size = 0;
let isUtf8 = true;

/**
 * Negative if the value is not valid UTF-8. A name that an object repeats counts each time, which can only shift a
 * response between activities.
 */
export function sizeOf(start: usize): i32 {
  size = 0;
  isUtf8 = true;
  addValue(start);
  return isUtf8 ? size : -1;
}

// Each of these adds to the size, and returns the address after what it has measured.

function addValue(start: usize): usize {
  if (is(start, '"')) return addString(start);
  const isArray = is(start, '[');
  if (!isArray && !is(start, '{')) {
    size += LITERAL_SIZE;
    return afterLiteral(start);
  }
  if (is(start + 1, ']') || is(start + 1, '}')) return start + 2;
  let at = start;
  let index = 0;
  do {
    // The name of an array's item is its index.
    if (isArray) size += digitsIn(index++);
    else at = addString(at + 1);
    at = addValue(at + 1);
  } while (is(at, ','));
  return at + 1;
}

function addString(start: usize): usize {
  let at = start + 1;
  while (true) {
    at = addPlainText(at);
    if (is(at, '"')) return at + 1;
    if (is(at, '\\')) {
      size++;
      at += is(at + 1, 'u') ? 6 : 2;
    }
    while (load<i8>(at) < 0) at = addWideCharacter(at);
  }
}

/** Passes over 16 bytes at a time, up to the closing quote, a byte that is not ASCII, `\\` or `\u`. */
function addPlainText(from: usize): usize {
  let at = from;
  let escapesPassed = 0;
  // 1 if the byte before this block was a backslash.
  let carried = 0;
  while (true) {
    const bytes = v128.load(at);
    const next = v128.load(at + 1);
    const backslashes = i8x16.eq(bytes, i8x16.splat(BACKSLASH));
    const others = v128.and(backslashes, v128.or(i8x16.eq(next, bytes), i8x16.eq(next, i8x16.splat(LETTER_U))));
    const escapes = i8x16.bitmask(backslashes);
    const quotes = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(QUOTE))) & ~((escapes << 1) | carried);
    const stops = quotes | i8x16.bitmask(v128.or(bytes, others));
    if (stops !== 0) {
      const stop = at + ctz(stops);
      size += <i32>(stop - from) - escapesPassed - popcnt(escapes & ((1 << ctz(stops)) - 1));
      return stop;
    }
    escapesPassed += popcnt(escapes);
    carried = escapes >> 15;
    at += 16;
  }
}

function addWideCharacter(at: usize): usize {
  const first: i32 = load<u8>(at);
  const bytes = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  let code = first & (0x7f >> bytes);
  let isWhole = first >= 0xc2 && first <= 0xf4;
  for (let index = 1; index < bytes; index++) {
    const byte: i32 = load<u8>(at + index);
    isWhole = isWhole && (byte & 0xc0) === 0x80;
    code = (code << 6) | (byte & 0x3f);
  }
  const isInRange =
    bytes === 4 ? code > 0xffff && code <= 0x10ffff : bytes === 2 || (code > 0x7ff && code >> 11 !== 0x1b);
  if (!isWhole || !isInRange) isUtf8 = false;
  // Beyond the first 65,536, a character is two in JavaScript.
  size += bytes === 4 ? 2 : 1;
  return isWhole ? at + bytes : at + 1;
}

function digitsIn(number: i32): i32 {
  return number < 10 ? 1 : 1 + digitsIn(number / 10);
}
