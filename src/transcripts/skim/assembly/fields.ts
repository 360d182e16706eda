// A field is a member of an object, or the first item of an array, whose place in the text is wanted. It has a number.

export const UNWANTED: i32 = 0;
export const WHOLE_TEXT: i32 = 1;
export const MOST_FIELDS = 128;
export const LONGEST_NAME = 31;

/** Two addresses for each field: where its value starts and ends in the latest text. Both are 0 if it has none. */
export const SPANS = memory.data(MOST_FIELDS * 8, 16);

const NAMES = memory.data(MOST_FIELDS * (LONGEST_NAME + 1));
/** For each field and length, the first of its members whose name is that long. NEXT leads on to the others. */
const FIRST = memory.data(MOST_FIELDS * (LONGEST_NAME + 1));
const NEXT = memory.data(MOST_FIELDS);

let count = WHOLE_TEXT + 1;

/** An array's first item has the empty name. */
export function addField(parent: i32, name: usize, length: i32): i32 {
  assert(count < MOST_FIELDS && length <= LONGEST_NAME);
  const field = count++;
  memory.copy(nameOf(field), name, length);
  store<u8>(NEXT + field, load<u8>(firstOf(parent, length)));
  store<u8>(firstOf(parent, length), field);
  return field;
}

export function findField(parent: i32, name: usize, length: i32): i32 {
  if (length > LONGEST_NAME) return UNWANTED;
  let field: i32 = load<u8>(firstOf(parent, length));
  while (field !== UNWANTED && !isSame(nameOf(field), name, length)) field = load<u8>(NEXT + field);
  return field;
}

export function clearSpans(): void {
  for (let field = 0; field < count; field += 2) v128.store(SPANS + field * 8, i8x16.splat(0));
}

export function setSpan(field: i32, start: usize, end: usize): void {
  store<usize>(SPANS + field * 8, start);
  store<usize>(SPANS + field * 8 + 4, end);
}

export function hasSpan(field: i32): bool {
  return load<usize>(SPANS + field * 8) !== 0;
}

/** It reads up to 15 bytes past either end. */
export function isSame(one: usize, other: usize, length: i32): bool {
  for (let done = 0; done < length; done += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(one + done), v128.load(other + done)));
    if (differing !== 0) return done + ctz(differing) >= length;
  }
  return true;
}

function nameOf(field: i32): usize {
  return NAMES + field * (LONGEST_NAME + 1);
}

function firstOf(parent: i32, length: i32): usize {
  return FIRST + parent * (LONGEST_NAME + 1) + length;
}
