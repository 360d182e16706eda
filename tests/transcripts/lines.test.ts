import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FileEnds, fingerprint } from '../../src/transcripts/file-ends.ts';
import { readLines, readRuns, withFile } from '../../src/transcripts/lines.ts';
import { putInHome } from '../support/ledger.mjs';
import { inHome } from '../support/repositories.mjs';

const lines = fc.array(
  fc.oneof(
    fc.constant(''),
    fc.nat(700).map((length) => `{"text":"${String(length).padEnd(length, 'x')}"}`),
  ),
  { maxLength: 8 },
);
const chunk = fc.integer({ min: 8, max: 3000 });

function withText(text, use) {
  putInHome('lines.jsonl', text);
  return withFile(inHome('lines.jsonl'), use);
}

test('a read that is stopped at any line goes on with the next', () => {
  const property = fc.property(lines, chunk, fc.nat(8), (written, size, stopAt) => {
    const text = written.map((line) => `${line}\n`).join('');
    const seen = [];
    const take = (line, offset) => {
      expect(text.startsWith(`${line}\n`, offset)).toBe(true);
      return seen.push(line.toString()) !== stopAt;
    };
    const end = withText(text, (fd) => readLines(fd, readLines(fd, 0, take, size), take, size));
    expect([seen, end]).toEqual([written, text.length]);
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

test('the fingerprint of what has been read is that of the file', () => {
  const ending = fc.constantFrom('', '\n', '\n{"cut');
  const property = fc.property(lines, ending, chunk, fc.boolean(), (written, end, size, isResumed) => {
    withText(written.join('\n') + end, (fd) => {
      const ends = new FileEnds();
      const from = isResumed ? readLines(fd, 0, () => false) : 0;
      const offset = readRuns(fd, from, (run, at) => ends.note(run, at), { chunk: size });
      expect(ends.fingerprint(fd, offset)).toBe(fingerprint(fd, offset));
    });
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});
