import { afterLiteral, afterString, BACKSLASH, is } from './tokens';

const UNKNOWN = -1;
const LITERAL_LENGTH = 4;

/**
 * What `textLength` gives for a scanned string, or for an object with nothing nested. Otherwise negative.
 * A name that an object repeats counts each time, which can only shift a response between activities.
 */
export function plainLength(start: usize, end: usize): i32 {
  if (!is(start, '"') && !is(start, '{')) return UNKNOWN;
  const escapes = countEscapes(start, end);
  if (escapes === UNKNOWN) return UNKNOWN;
  if (is(start, '"')) return <i32>(end - start) - 2 - escapes;
  let length = -escapes;
  // Names and values take turns, with one colon or comma after each.
  for (let at = start + 1; at < end - 1; ) {
    if (is(at, '{') || is(at, '[')) return UNKNOWN;
    const next = is(at, '"') ? afterString(at) : afterLiteral(at);
    length += is(at, '"') ? <i32>(next - at) - 2 : LITERAL_LENGTH;
    at = next + 1;
  }
  return length;
}

/** UNKNOWN unless all is ASCII and each backslash begins an escape of two bytes. */
function countEscapes(start: usize, end: usize): i32 {
  const backslashes = i8x16.splat(BACKSLASH);
  const letterU = i8x16.splat(0x75);
  let count = 0;
  for (let at = start; at < end; at += 16) {
    const within = end - at < 16 ? (1 << (<i32>(end - at))) - 1 : 0xffff;
    const bytes = v128.load(at);
    const next = v128.load(at + 1);
    const escapes = i8x16.eq(bytes, backslashes);
    const others = v128.and(escapes, v128.or(i8x16.eq(next, backslashes), i8x16.eq(next, letterU)));
    if (i8x16.bitmask(v128.or(bytes, others)) & within) return UNKNOWN;
    count += popcnt(i8x16.bitmask(escapes) & within);
  }
  return count;
}
