// A field is a member of an object that is wanted, or that holds wanted ones. It has a number, from 1.
// Its value goes into a cell of 8 bytes, in the record of its line or of the nearest object that has a record of its own.

export const UNWANTED: i32 = 0;

// What a cell holds, in the order of `KINDS` in ../scanner.ts. Kind 0 has no cell.
export const TEXT: i32 = 1;
export const COUNT: i32 = 2;
export const TIME: i32 = 3;
export const FLAG: i32 = 4;
export const SIZE: i32 = 5;
export const RECORD: i32 = 6;
export const LIST: i32 = 7;

const MOST_FIELDS = 256;
const NAME_BYTES = 32;

const NAMES = memory.data(MOST_FIELDS * NAME_BYTES + 16);
/** For each field and length, the first of its members whose name is that long. NEXT leads on to the others. */
const FIRST = memory.data(MOST_FIELDS * NAME_BYTES);
const NEXT = memory.data(MOST_FIELDS);
const HAS_MEMBERS = memory.data(MOST_FIELDS);
const KINDS = memory.data(MOST_FIELDS);
const CELLS = memory.data(MOST_FIELDS);
/** The cell that holds where the value starts and ends, or 0. */
const SPAN_CELLS = memory.data(MOST_FIELDS);
/** For a RECORD or a LIST, how many cells each of its records has. */
const WIDTHS = memory.data(MOST_FIELDS);

let count = 0;

/** The member with this name, which is added if it is new. */
export function memberOf(parent: i32, name: usize, length: i32): i32 {
  const known = findField(parent, name, length);
  if (known !== UNWANTED) return known;
  const field = ++count;
  assert(field < MOST_FIELDS && length < NAME_BYTES);
  memory.copy(NAMES + field * NAME_BYTES, name, length);
  store<u8>(NEXT + field, load<u8>(FIRST + parent * NAME_BYTES + length));
  store<u8>(FIRST + parent * NAME_BYTES + length, field);
  store<bool>(HAS_MEMBERS + parent, true);
  return field;
}

export function setCell(field: i32, kind: i32, cell: i32, width: i32): void {
  assert(kindOf(field) === 0);
  store<u8>(KINDS + field, kind);
  store<u8>(CELLS + field, cell);
  store<u8>(WIDTHS + field, width);
}

export function setSpanCell(field: i32, cell: i32): void {
  store<u8>(SPAN_CELLS + field, cell);
}

export function findField(parent: i32, name: usize, length: i32): i32 {
  if (length >= NAME_BYTES) return UNWANTED;
  let field: i32 = load<u8>(FIRST + parent * NAME_BYTES + length);
  for (; field !== UNWANTED; field = load<u8>(NEXT + field)) {
    const wanted = NAMES + field * NAME_BYTES;
    const alike = sameBytes(wanted, name) | (sameBytes(wanted + 16, name + 16) << 16);
    if (ctz(~alike) >= length) break;
  }
  return field;
}

export function hasMembers(field: i32): bool {
  return load<bool>(HAS_MEMBERS + field);
}

export function kindOf(field: i32): i32 {
  return load<u8>(KINDS + field);
}

export function cellOf(field: i32): i32 {
  return load<u8>(CELLS + field);
}

export function spanCellOf(field: i32): i32 {
  return load<u8>(SPAN_CELLS + field);
}

export function widthOf(field: i32): i32 {
  return load<u8>(WIDTHS + field);
}

/** A bit for each of 16 bytes, which is set where they are the same. */
export function sameBytes(one: usize, other: usize): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(one), v128.load(other)));
}
