import { expect, test } from 'vitest';
import { isExcluded } from '../../src/settings/exclude.ts';

test.each([
  ['/code/acme (old)/**', true],
  ['/code/acme (old)', true],
  ['acme*', true],
  ['@(shop|cart)', true],
  ['/code/acme', false],
])('the glob %s excludes /code/acme (old)/shop: %s', (glob, expected) => {
  expect(isExcluded('/code/acme (old)/shop', [glob])).toBe(expected);
});
