import { appendFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { stampOf } from '../../src/system/files.ts';
import { surelyHasStamp } from '../../src/transcripts/quick-stamp.ts';
import { put } from '../support/machine.mjs';
import { inHome } from '../support/repositories.mjs';

test.each([
  ['grown', (path) => appendFileSync(path, 'more')],
  ['touched', (path) => utimesSync(path, 1, 1)],
  ['removed', rmSync],
])('a file keeps its stamp until it is %s', (_, change) => {
  const path = inHome('session.jsonl');
  put(path, '{}\n');
  const stamp = stampOf(statSync(path));
  expect(surelyHasStamp(path, stamp)).toBe(process.version.startsWith('v20.'));
  change(path);
  expect(surelyHasStamp(path, stamp)).toBe(false);
});
