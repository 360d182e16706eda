// AssemblyScript. `npm run scanner` compiles this folder to the WebAssembly in ../scanner.json.
import { clearSpans, findField, hasSpan, setSpan, UNWANTED, WHOLE_TEXT } from './fields';
import { afterLiteral, afterString, INVALID, is, unicodeEscapes } from './tokens';

export { addField, SPANS, WHOLE_TEXT } from './fields';
export { plainLength } from './lengths';
export { remember } from './recent';

/** Where the text to scan is put. It may take up all the rest of the memory, but for a margin of 32 bytes. */
export const TEXT = __heap_base;

const DEEPEST = 100;

/**
 * Notes where each wanted field is. True only for valid JSON, though not for all of it: white space between tokens,
 * deep nesting and a wanted name that is repeated or escaped are left to a full parser.
 */
export function scan(length: usize): bool {
  store<u8>(TEXT + length, 0);
  clearSpans();
  return afterValue(TEXT, WHOLE_TEXT, 0) === TEXT + length;
}

function afterValue(start: usize, field: i32, depth: i32): usize {
  let end: usize;
  if (is(start, '"')) end = afterString(start);
  else if (is(start, '{')) end = afterObject(start, field, depth + 1);
  else if (is(start, '[')) end = afterArray(start, field, depth + 1);
  else end = afterLiteral(start);
  if (field === UNWANTED) return end;
  if (hasSpan(field)) return INVALID;
  setSpan(field, start, end);
  return end;
}

function afterObject(start: usize, field: i32, depth: i32): usize {
  if (is(start + 1, '}')) return start + 2;
  if (depth > DEEPEST) return INVALID;
  let at = afterMember(start + 1, field, depth);
  while (at !== INVALID && is(at, ',')) at = afterMember(at + 1, field, depth);
  return at !== INVALID && is(at, '}') ? at + 1 : INVALID;
}

function afterMember(start: usize, parent: i32, depth: i32): usize {
  const escapesBefore = unicodeEscapes;
  const colon = is(start, '"') ? afterString(start) : INVALID;
  if (colon === INVALID || !is(colon, ':')) return INVALID;
  if (parent === UNWANTED) return afterValue(colon + 1, UNWANTED, depth);
  if (unicodeEscapes !== escapesBefore) return INVALID;
  return afterValue(colon + 1, findField(parent, start + 1, <i32>(colon - start) - 2), depth);
}

function afterArray(start: usize, field: i32, depth: i32): usize {
  if (is(start + 1, ']')) return start + 2;
  if (depth > DEEPEST) return INVALID;
  let at = afterValue(start + 1, findField(field, 0, 0), depth);
  while (at !== INVALID && is(at, ',')) at = afterValue(at + 1, UNWANTED, depth);
  return at !== INVALID && is(at, ']') ? at + 1 : INVALID;
}
