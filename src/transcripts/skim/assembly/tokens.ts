// Each function takes the address at which a token of JSON starts, and returns the one after it, or INVALID.
// A line ends in a newline, which no token may hold, so none of them reads far past it.

export const INVALID: usize = 0;
export const QUOTE: u8 = 0x22;
export const BACKSLASH: u8 = 0x5c;
const SPACE: u8 = 0x20;
// Four letters, read as one little-endian number.
const TRUE: u32 = 0x65757274;
const NULL: u32 = 0x6c6c756e;
const FALS: u32 = 0x736c6166;

// Sixteen bytes each. V8 keeps what is loaded from memory in a register, but would build a constant anew in each turn.
const BACKSLASHES = memory.data(16, 16);
const QUOTES = memory.data(16, 16);
const LAST_CONTROLS = memory.data(16, 16);
const LOW_BITS = memory.data(16, 16);
/** `"`, `t`, `\` and `n`, each at the index of its four low bits. No other byte equals what is at its index. */
const USUAL_ESCAPES = memory.data<u8>([1, 0, 0x22, 0, 0x74, 0, 0, 0, 0, 0, 0, 0, 0x5c, 0, 0x6e, 0], 16);
memory.fill(BACKSLASHES, BACKSLASH, 16);
memory.fill(QUOTES, QUOTE, 16);
memory.fill(LAST_CONTROLS, SPACE - 1, 16);
memory.fill(LOW_BITS, 15, 16);

/** Most strings are short and have no escape. */
export function afterString(start: usize): usize {
  const stop = inline.always(endOfPlainText(start + 1));
  return is(stop, '"') ? stop + 1 : afterRestOfString(stop);
}

/** The first quote, backslash or control character from here on. */
export function endOfPlainText(from: usize): usize {
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const controls = i8x16.eq(i8x16.min_u(bytes, v128.load(LAST_CONTROLS)), bytes);
    const marks = v128.or(i8x16.eq(bytes, v128.load(QUOTES)), i8x16.eq(bytes, v128.load(BACKSLASHES)));
    const stops = i8x16.bitmask(v128.or(marks, controls));
    if (stops !== 0) return at + ctz(stops);
    at += 16;
  }
}

function afterRestOfString(from: usize): usize {
  let at = from - 1;
  while (true) {
    at = nextStop(at + 1);
    const byte = load<u8>(at);
    if (byte < SPACE) return INVALID;
    if (isEscaped(at)) {
      if (!isEscape(at)) return INVALID;
    } else if (byte === QUOTE) return at + 1;
  }
}

/** `true`, `false`, `null` or a number. */
export function afterLiteral(start: usize): usize {
  const word = load<u32>(start);
  if (word === TRUE || word === NULL) return start + 4;
  if (word === FALS) return is(start + 4, 'e') ? start + 5 : INVALID;
  let at = is(start, '-') ? start + 1 : start;
  at = is(at, '0') ? at + 1 : afterDigits(at);
  if (at !== INVALID && is(at, '.')) at = afterDigits(at + 1);
  if (at === INVALID || !(is(at, 'e') || is(at, 'E'))) return at;
  return afterDigits(is(at + 1, '+') || is(at + 1, '-') ? at + 2 : at + 1);
}

export function is(at: usize, character: string): bool {
  return load<u8>(at) === load<u8>(changetype<usize>(character));
}

/** Passes over 16 bytes at a time, up to a control character, a quote that may end the string or an unusual escape. */
function nextStop(from: usize): usize {
  const backslashes = v128.load(BACKSLASHES);
  const quotes = v128.load(QUOTES);
  const lastControls = v128.load(LAST_CONTROLS);
  const usual = v128.load(USUAL_ESCAPES);
  const lowBits = v128.load(LOW_BITS);
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const followsOne = i8x16.eq(v128.load(at - 1), backslashes);
    const followsOnlyOne = v128.andnot(followsOne, i8x16.eq(v128.load(at - 2), backslashes));
    const ends = v128.andnot(i8x16.eq(bytes, quotes), followsOnlyOne);
    const isUsual = i8x16.eq(i8x16.swizzle(usual, v128.and(bytes, lowBits)), bytes);
    const controls = i8x16.eq(i8x16.min_u(bytes, lastControls), bytes);
    const stops = i8x16.bitmask(v128.or(v128.or(ends, controls), v128.andnot(followsOne, isUsual)));
    if (stops !== 0) return at + ctz(stops);
    at += 16;
  }
}

function isEscaped(at: usize): bool {
  let first = at;
  while (load<u8>(first - 1) === BACKSLASH) first--;
  return (at - first) % 2 === 1;
}

/** Whether this character may follow a backslash, other than those that `nextStop` passes over. */
function isEscape(at: usize): bool {
  if (!is(at, 'u')) return is(at, '"') || is(at, 'r') || is(at, '/') || is(at, 'b') || is(at, 'f');
  return isHex(at + 1) && isHex(at + 2) && isHex(at + 3) && isHex(at + 4);
}

function afterDigits(start: usize): usize {
  let at = start;
  while (isDigit(at)) at++;
  return at > start ? at : INVALID;
}

export function isDigit(at: usize): bool {
  return load<u8>(at) >= 0x30 && load<u8>(at) <= 0x39;
}

function isHex(at: usize): bool {
  const lowerCase = load<u8>(at) | 0x20;
  return isDigit(at) || (lowerCase >= 0x61 && lowerCase <= 0x66);
}
