import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { parseLine } from '../../src/transcripts/lines.ts';
import { count, flag, json, list, pick, record, size, text, time } from '../../src/transcripts/skim/fields.ts';
import { skimmer } from '../../src/transcripts/skim/skim.ts';

const INNER = {
  text: text('a'),
  whole: json('a'),
  count: count('long_name_of_over_16_bytes'),
  size: size('b'),
  flag: flag('b.a'),
};
const FIELDS = {
  size: size('a'),
  time: time('at'),
  record: record('b', INNER),
  list: list('c', INNER),
  all: json('c'),
};
const NAMES = ['a', 'b', 'c', 'd', '', 'long_name_of_over_16_bytes', 'long_name_of_over_16_byteS'];
const { skim } = skimmer(FIELDS);

const PIECES = ['x', '"', '\\', '\\\\', '\n', '\t', '\r', '\b', '\0', 'u', '/', 'é', '합', '😀', '\ud83d', '},{', ' '];
const string = fc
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
    fc.oneof(string, fc.nat(99_999), fc.maxSafeInteger(), fc.double(), fc.constantFrom(true, false, null)),
    tie('object'),
    fc.array(tie('value'), { maxLength: 2 }),
  ),
  object: fc.dictionary(fc.constantFrom(...NAMES), tie('value')),
}));
const line = object.map((value) => Buffer.from(JSON.stringify(value)));

/** A view as a plain object, which outlasts it. */
function copied(fields, view) {
  const copy = ([name, { kind, inner }]) => {
    const value = view[name];
    if (kind === 'list') return [name, value.map((item) => copied(inner, item))];
    return [name, kind === 'record' && value ? copied(inner, value) : value];
  };
  return Object.fromEntries(Object.entries(fields).map(copy));
}

/** Holds each line that the scanner takes to a full parse, and returns which it took. */
function skimmed(...lines) {
  const run = Buffer.concat(lines.flatMap((each) => [Buffer.from('\n'), Buffer.from(each)]).slice(1));
  const taken = [];
  skim(run, (view, start, end) => {
    deepStrictEqual(run.subarray(start, end), Buffer.from(lines[taken.length]));
    const parsed = parseLine(run.subarray(start, end));
    if (view) deepStrictEqual(copied(FIELDS, view), parsed && pick(FIELDS, parsed));
    taken.push(view !== undefined);
  });
  expect(taken.length).toBe(lines.length);
  return taken;
}

afterEach(() => vi.unstubAllGlobals());

test('every field of a skimmed line has the value that parsing gives it', () => {
  const taken = [];
  const property = fc.property(fc.array(line, { minLength: 1, maxLength: 4 }), (lines) => {
    taken.push(...skimmed(...lines));
  });
  fc.assert(property, { seed: 11, numRuns: 200 });
  expect(taken.filter(Boolean).length / taken.length).toBeGreaterThan(0.8);
});

test('a damaged line is skimmed only if it still parses, and never spoils the next', () => {
  const byte = fc.constantFrom(...Buffer.from('"\\{}[],:-+.eEu019tfn \0\x1f\x7f\x80\xe0\xff', 'latin1'));
  const outcomes = new Set();
  const property = fc.property(line, fc.nat(), fc.nat(2), fc.array(byte, { maxLength: 2 }), (whole, at, cut, put) => {
    const start = at % whole.length;
    const damaged = Buffer.concat([whole.subarray(0, start), Buffer.from(put), whole.subarray(start + cut)]);
    const [isTaken, ...others] = skimmed(damaged, whole.subarray(0, start), '{"a":"next"}');
    outcomes.add(isTaken);
    expect(others).toEqual([false, true]);
  });
  fc.assert(property, { seed: 11, numRuns: 500 });
  expect(outcomes.size).toBe(2);
});

test('the size of any bytes in a string is that of their text', () => {
  const edges = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  const outcomes = new Set();
  const property = fc.property(fc.array(fc.constantFrom(...edges), { maxLength: 4 }), (bytes) => {
    outcomes.add(...skimmed(Buffer.concat([Buffer.from('{"a":"'), Buffer.from(bytes), Buffer.from('"}')])));
  });
  fc.assert(property, { seed: 11, numRuns: 1500 });
  expect(outcomes.size).toBe(2);
});

test('a time is the one that Date.parse finds, also when it is damaged', () => {
  const date = fc.date({ min: new Date('1971-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const property = fc.property(date, fc.nat(23), fc.constantFrom(...'0123469-:.TZ'), (at, index, put) => {
    const damaged = [...at.toISOString()].with(index, put).join('');
    expect(skimmed(JSON.stringify({ at }), JSON.stringify({ at: damaged }))[0]).toBe(true);
  });
  fc.assert(property, { seed: 11, numRuns: 1500 });
});

test.each([
  ['a repeated name', '{"b":{"a":"one"},"b":{"d":2}}'],
  ['an escaped name', '{"a":1,"\\u0061":"two"}'],
  ['white space', '{"a": 1}\r'],
  ['a byte order mark', '\ufeff{"a":1}'],
  ['a count that is no plain number', '{"b":{"long_name_of_over_16_bytes":1E+2}}'],
  ['a time with a zone', '{"at":"2026-06-01T09:00:00+09:00"}'],
  ['a leading zero', '{"a":01}'],
  ['an unknown escape in a field that nobody reads', '{"a":1,"e":"\\x"}'],
  ['deep nesting', `{"a":1,"e":${'['.repeat(3000)}${']'.repeat(3000)}}`],
  ['more items than there is room for', `{"c":[${Array(20_000).fill('{}')}]}`],
  ['a second object after the first', '{"a":1}{"a":2}'],
  ['nothing in it', ''],
])('a line with %s is left to the parser', (_, unusual) => {
  expect(skimmed('{}', unusual, '{}')).toEqual([true, false, true]);
});

test('thousands of short lines, and a list of many items, are all skimmed', () => {
  const lines = Array.from({ length: 2000 }, (_, index) => `{"b":{"a":"text ${index % 700}"}}`);
  expect(skimmed(...lines, `{"a":[${Array(120).fill(1)}],"c":[${Array(500).fill('{"a":"x"}')}]}`)).not.toContain(false);
});

test("lines that are more than the scanner's memory holds are not skimmed at all", () => {
  const take = vi.fn();
  expect(skim(Buffer.from(`{"e":"${'x'.repeat(3e6)}","a":1}`), take)).toBe(false);
  expect(take).not.toHaveBeenCalled();
});

test('without WebAssembly there is no skimmer', () => {
  vi.stubGlobal('WebAssembly', undefined);
  expect(skimmer(FIELDS)).toBeUndefined();
});
