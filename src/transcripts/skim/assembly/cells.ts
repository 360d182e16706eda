import { COUNT, FLAG, SIZE, TEXT, TIME } from './fields';
import { sizeOf } from './sizes';
import { addText } from './texts';
import { is, isDigit } from './tokens';

const MOST_DIGITS = 9;
const TIME_BYTES = 26; // "2026-01-31T23:59:59.999Z"

/** Puts a valid value into its cell, which is 0 before. False if it is so unusual that a full parser should judge it. */
export function fillCell(cell: usize, kind: i32, start: usize, end: usize): bool {
  const length = <i32>(end - start);
  if (kind === TEXT) {
    if (is(start, '"') && length > 2) store<i32>(cell, inline.always(addText(start, length)));
    return true;
  }
  if (kind === TIME) return !is(start, '"') || (length === TIME_BYTES && fillTime(cell, start + 1));
  let number = 0;
  if (kind === FLAG) number = <i32>is(start, 't');
  else if (kind === SIZE) number = sizeOf(start);
  else if (kind === COUNT && isDigit(start))
    number = length > MOST_DIGITS ? -1 : inline.always(numberAt(start, length));
  else return true;
  store<i32>(cell, number);
  return number >= 0;
}

function fillTime(cell: usize, at: usize): bool {
  const year = inline.always(numberAt(at, 4));
  const month = inline.always(numberAt(at + 5, 2));
  const day = inline.always(numberAt(at + 8, 2));
  const hour = inline.always(numberAt(at + 11, 2));
  const minute = inline.always(numberAt(at + 14, 2));
  const second = inline.always(numberAt(at + 17, 2));
  const millisecond = inline.always(numberAt(at + 20, 3));
  const isDate = year > 1970 && is(at + 4, '-') && isWithin(month, 1, 12) && is(at + 7, '-') && isWithin(day, 1, 31);
  const isMinute = is(at + 10, 'T') && isWithin(hour, 0, 23) && is(at + 13, ':') && isWithin(minute, 0, 59);
  const isSecond = is(at + 16, ':') && isWithin(second, 0, 59) && is(at + 19, '.') && millisecond >= 0;
  if (!isDate || !isMinute || !isSecond || !is(at + 23, 'Z')) return false;
  store<f64>(cell, <f64>Date.UTC(year, month - 1, day, hour, minute, second, millisecond));
  return true;
}

/** Negative unless these are all digits. */
function numberAt(start: usize, digits: i32): i32 {
  let number = 0;
  for (let index = 0; index < digits; index++) {
    if (!isDigit(start + index)) return -1;
    number = 10 * number + load<u8>(start + index) - 0x30;
  }
  return number;
}

function isWithin(number: i32, least: i32, most: i32): bool {
  return number >= least && number <= most;
}
