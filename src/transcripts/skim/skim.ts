import type { JsonObject } from '../../system/json.ts';
import { textLength } from '../activity.ts';
import { parseLine } from '../lines.ts';
import { Scanner } from './scanner.ts';

/** The fields that a reader usually looks at. `true` stands for a whole value, and `[shape]` for an array's items. */
export interface Shape {
  [name: string]: true | Shape | [Shape];
}

const OPENING_BRACE = 0x7b;
const OPENING_BRACKET = 0x5b;

const measurers = new Map<JsonObject, (name: string) => number | undefined>();

/**
 * Makes a quicker `parseLine`, which decodes a field only when it is read. Any field may be read, and has the value that
 * a full parse gives it: the shape only says which to find on the way. The objects of the shape are views that last
 * until the next line, and can be neither changed nor listed.
 */
export function skimmer(shape: Shape): (line: Buffer) => JsonObject | undefined {
  let scanner: Scanner;
  try {
    scanner = new Scanner();
  } catch {
    return parseLine;
  }
  const view = viewOf(scanner, scanner.wholeText, shape);
  return (line) => (line[0] === OPENING_BRACE && scanner.scan(line) ? view : parseLine(line));
}

/** The `textLength` of an object's field, or 0 without one. In a view it is usually known without decoding the text. */
export function lengthOf(object: JsonObject, name: string): number {
  return measurers.get(object)?.(name) ?? lengthOfValue(object[name]);
}

function lengthOfValue(value: unknown): number {
  return value === undefined ? 0 : textLength(value);
}

function viewOf(scanner: Scanner, field: number, shape: Shape): JsonObject {
  const otherFields = new Proxy({}, { get: (_, name) => Reflect.get(scanner.value(field) as object, name) });
  const view = Object.create(otherFields);
  const members = new Map<string, number>();
  for (const [name, inner] of Object.entries(shape)) {
    const member = scanner.addField(field, name);
    members.set(name, member);
    Object.defineProperty(view, name, { get: readerOf(scanner, member, inner) });
  }
  measurers.set(view, (name) => {
    const member = members.get(name);
    return member && (scanner.plainLength(member) ?? lengthOfValue(scanner.value(member)));
  });
  return view;
}

function readerOf(scanner: Scanner, field: number, shape: Shape[string]): () => unknown {
  if (shape === true) return () => scanner.value(field);
  if (!Array.isArray(shape)) {
    const view = viewOf(scanner, field, shape);
    return () => (scanner.firstByte(field) === OPENING_BRACE ? view : scanner.value(field));
  }
  const item = scanner.addField(field, '');
  const readItem = readerOf(scanner, item, shape[0]);
  const hasOneItem = (): boolean =>
    scanner.firstByte(field) === OPENING_BRACKET &&
    scanner.size(item) > 0 &&
    scanner.size(item) === scanner.size(field) - 2;
  return () => (hasOneItem() ? [readItem()] : scanner.value(field));
}
