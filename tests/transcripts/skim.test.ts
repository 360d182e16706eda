import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { textLength } from '../../src/transcripts/activity.ts';
import { parseLine } from '../../src/transcripts/lines.ts';
import { lengthOf, skimmer } from '../../src/transcripts/skim/skim.ts';

const INNER = { a: true, long_name_of_over_16_bytes: true, b: { a: true } };
const SHAPE = { a: true, b: INNER, c: [INNER] };
const NAMES = ['a', 'b', 'c', 'd', '', 'long_name_of_over_16_bytes', 'long_name_of_over_16_byteS'];
const skim = skimmer(SHAPE);

const PIECES = ['x', '"', '\\', '\\\\', '\n', '\t', '\r', '\b', '\0', 'u', '/', '합', '😀', '\ud83d', '},{', ' '];
const text = fc
  .array(
    fc.oneof(
      fc.constantFrom(...PIECES),
      fc.nat(40).map((length) => 'y'.repeat(length)),
    ),
    { maxLength: 14 },
  )
  .map((pieces) => pieces.join(''));
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.nat(), fc.maxSafeInteger(), fc.double(), fc.constantFrom(true, false, null)),
    tie('object'),
    fc.array(tie('value'), { maxLength: 2 }),
  ),
  object: fc.dictionary(fc.constantFrom(...NAMES), tie('value')),
}));
const json = object.map((value) => Buffer.from(JSON.stringify(value)));

/** Every field and its length, by reading each name, since a view cannot be listed. */
function everything(value) {
  if (Array.isArray(value)) return value.map(everything);
  if (typeof value !== 'object' || value === null) return value;
  return NAMES.map((name) => [everything(value[name]), lengthOf(value, name)]);
}

function expectSameAsParsed(line) {
  deepStrictEqual(everything(skim(line)), everything(parseLine(line)));
}

const isView = (value) => value !== undefined && Object.getPrototypeOf(value) !== Object.prototype;

afterEach(() => vi.unstubAllGlobals());

test('every field of a skimmed line has the value and the length that parsing gives it', () => {
  let views = 0;
  const property = fc.property(json, (line) => {
    if (isView(skim(line))) views++;
    expectSameAsParsed(line);
  });
  fc.assert(property, { seed: 11, numRuns: 300 });
  expect(views).toBeGreaterThan(250);
});

test('a damaged line is broken exactly when parsing says so', () => {
  const byte = fc.constantFrom(...Buffer.from('"\\{}[],:-+.eEu019tfn \0\x1f\x7f\x80\xe0\xff', 'latin1'));
  const outcomes = new Set();
  const property = fc.property(json, fc.nat(), fc.nat(2), fc.array(byte, { maxLength: 2 }), (line, at, cut, put) => {
    const start = at % line.length;
    const damaged = Buffer.concat([line.subarray(0, start), Buffer.from(put), line.subarray(start + cut)]);
    outcomes.add(skim(damaged) === undefined);
    expectSameAsParsed(damaged);
    expect(skim(line.subarray(0, start))).toBeUndefined();
  });
  fc.assert(property, { seed: 11, numRuns: 700 });
  expect(outcomes.size).toBe(2);
});

test.each([
  ['a repeated name', '{"b":{"a":1},"b":{"d":2}}'],
  ['an escaped name', '{"a":1,"\\u0061":2}'],
  ['white space', '{"a": 1}\r'],
  ['a byte order mark', '\ufeff{"a":1}'],
  ['numbers in every spelling', '{"a":-0,"b":{"a":1E+2,"b":{"a":12345678901234567890}},"c":[{"a":0.5e-1}]}'],
  ['a leading zero', '{"a":01}'],
  ['an unknown escape in a field that nobody reads', '{"a":1,"e":"\\x"}'],
  ['deep nesting', `{"a":1,"e":${'['.repeat(3000)}${']'.repeat(3000)}}`],
  ["more than the scanner's memory holds", `{"e":"${'x'.repeat(3e6)}","a":1}`],
  ['a second object after the first', '{"a":1}{"a":2}'],
])('a line with %s reads as it parses', (_, line) => {
  expectSameAsParsed(Buffer.from(line));
});

test("a field's length is that of its text, and nothing where it is missing", () => {
  const line = skim(Buffer.from('{"a":"one\\ntwo","b":{"path":"a.ts","limit":20}}'));
  expect(['a', 'b', 'c'].map((name) => lengthOf(line, name))).toEqual([7, textLength({ path: 'a.ts', limit: 20 }), 0]);
});

test('without WebAssembly, lines are parsed in full', () => {
  vi.stubGlobal('WebAssembly', undefined);
  expect(skimmer(SHAPE)(Buffer.from('{"a":1}'))).toEqual({ a: 1 });
});
