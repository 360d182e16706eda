// AssemblyScript. `npm run scanner` compiles this folder to the WebAssembly in ../scanner.json.
// As in tokens.ts, each `after…` takes the address at which something starts, and returns the one after it, or INVALID.
import { fillCell } from './cells';
import { cellOf, findField, hasMembers, kindOf, LIST, RECORD, spanCellOf, UNWANTED, widthOf } from './fields';
import { RECORDS, RECORDS_END } from './layout';
import { clearTexts } from './texts';
import { afterLiteral, afterString, endOfPlainText, INVALID, is } from './tokens';

export { memberOf, setCell, setSpanCell } from './fields';
export { INPUT, MOST_INPUT, TEXTS } from './layout';
export { closeTexts } from './texts';

const CELL_BYTES = 8;
const DEEPEST = 100;
const MOST_LINES = 512;
const NEWLINE: u8 = 10;
const QUOTE_AND_COLON: u16 = 0x3a22;

/** Two addresses for each line: that of its record, or 0 if it is left to a full parser, and that of its newline. */
export const LINES = memory.data(MOST_LINES * 8, 8);
/** For each field, the record in which it was last met. */
const LAST_SEEN = memory.data(256 * 4, 4);

let nextRecord: usize = 0;

/**
 * Makes a record of each line from `from` on, up to the newline at `to` or until there is no more room, and returns how
 * many lines it has passed. Only a valid JSON object gets one, though not every: white space between tokens, deep nesting
 * and names that are repeated or escaped are left to a full parser.
 */
export function scanLines(line: i32, from: usize, to: usize): i32 {
  clearTexts();
  memory.fill(LAST_SEEN, 0, 256 * 4);
  nextRecord = RECORDS;
  let count = 0;
  for (let at = from; at <= to && count < MOST_LINES && nextRecord < (RECORDS + RECORDS_END) / 2; count++) {
    const record = newRecord(line);
    let end = is(at, '{') ? afterMembers(at, line, record) : INVALID;
    const isScanned = end !== INVALID && load<u8>(end) === NEWLINE;
    if (!isScanned) end = nextNewline(at);
    store<usize>(LINES + count * 8, isScanned ? record : 0);
    store<usize>(LINES + count * 8, end, 4);
    at = end + 1;
  }
  return count;
}

function afterMembers(start: usize, parent: i32, record: usize): usize {
  if (is(start + 1, '}')) return start + 2;
  let at = start;
  do {
    if (!is(at + 1, '"')) return INVALID;
    const name = at + 2;
    const nameEnd = inline.always(endOfPlainText(name));
    if (load<u16>(nameEnd) !== QUOTE_AND_COLON) return INVALID;
    const field = inline.always(findField(parent, name, <i32>(nameEnd - name)));
    const value = nameEnd + 2;
    if (field !== UNWANTED) at = inline.always(afterField(value, field, record));
    else at = is(value, '"') ? inline.always(afterString(value)) : afterValue(value, 0);
    if (at === INVALID) return INVALID;
  } while (is(at, ','));
  return is(at, '}') ? at + 1 : INVALID;
}

function afterField(start: usize, field: i32, record: usize): usize {
  if (load<usize>(LAST_SEEN + field * 4) === record) return INVALID;
  store<usize>(LAST_SEEN + field * 4, record);
  const kind = kindOf(field);
  const cell = record + cellOf(field) * CELL_BYTES;
  let end: usize;
  if (is(start, '"')) end = inline.always(afterString(start));
  else if (kind === LIST && is(start, '[')) end = afterItems(start, field, cell);
  else if (kind === RECORD && is(start, '{')) end = afterRecord(start, field, cell);
  else if (kind !== LIST && is(start, '{') && hasMembers(field)) end = afterMembers(start, field, record);
  else end = afterValue(start, 0);
  if (end === INVALID) return INVALID;
  if (!inline.always(fillCell(cell, kind, start, end))) return INVALID;
  if (spanCellOf(field) !== 0) {
    store<usize>(record + spanCellOf(field) * CELL_BYTES, start);
    store<usize>(record + spanCellOf(field) * CELL_BYTES, end, 4);
  }
  return end;
}

/** `link` leads to the first item's record, and the first cell of each record to the next. */
function afterItems(start: usize, field: i32, link: usize): usize {
  if (is(start + 1, ']')) return start + 2;
  let at = start;
  do {
    at = afterRecord(at + 1, field, link);
    if (at === INVALID) return INVALID;
    link = load<usize>(link);
  } while (is(at, ','));
  return is(at, ']') ? at + 1 : INVALID;
}

function afterRecord(start: usize, field: i32, link: usize): usize {
  if (nextRecord + widthOf(field) * CELL_BYTES > RECORDS_END) return INVALID;
  const record = newRecord(field);
  store<usize>(link, record);
  return is(start, '{') ? afterMembers(start, field, record) : afterValue(start, 0);
}

function newRecord(field: i32): usize {
  const record = nextRecord;
  nextRecord += widthOf(field) * CELL_BYTES;
  for (let at = record; at < nextRecord; at += 16) v128.store(at, i8x16.splat(0));
  return record;
}

/** Only checks the value. */
function afterValue(start: usize, depth: i32): usize {
  if (is(start, '"')) return inline.always(afterString(start));
  return is(start, '{') || is(start, '[') ? afterContainer(start, depth + 1) : afterLiteral(start);
}

function afterContainer(start: usize, depth: i32): usize {
  const isObject = is(start, '{');
  const closing = isObject ? '}' : ']';
  if (is(start + 1, closing)) return start + 2;
  if (depth > DEEPEST) return INVALID;
  let at = start;
  do {
    if (isObject) {
      at = is(at + 1, '"') ? inline.always(afterString(at + 1)) : INVALID;
      if (at === INVALID || !is(at, ':')) return INVALID;
    }
    at = afterValue(at + 1, depth);
    if (at === INVALID) return INVALID;
  } while (is(at, ','));
  return is(at, closing) ? at + 1 : INVALID;
}

function nextNewline(from: usize): usize {
  let at = from;
  while (!v128.any_true(i8x16.eq(v128.load(at), i8x16.splat(NEWLINE)))) at += 16;
  while (load<u8>(at) !== NEWLINE) at++;
  return at;
}
