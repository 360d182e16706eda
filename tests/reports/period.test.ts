import { expect, test } from 'vitest';
import { daysMeant, intervalOf } from '../../src/reports/period.ts';
import { HOUR } from '../../src/system/time.ts';

test.each([
  ['yesterday', '2026-02-28', '2026-02-28'],
  [' Today ', '2026-03-01', '2026-03-01'],
  ['7d', '2026-02-23', '2026-02-23'],
  ['this-week', '2026-02-23', '2026-03-01'],
  ['last-week', '2026-02-16', '2026-02-22'],
  ['last-month', '2026-02-01', '2026-02-28'],
  ['2024-02', '2024-02-01', '2024-02-29'],
])('on Sunday 1 March 2026, "%s" runs from %s to %s', (word, first, last) => {
  expect(daysMeant(word, '2026-03-01')).toEqual([first, last]);
});

test.each(['2026-02-30', '03/01/2026', '0d', ''])('"%s" is refused', (word) => {
  expect(() => daysMeant(word)).toThrow('YYYY-MM-DD');
});

test('a day is local, also when daylight saving makes it 23 hours long', () => {
  process.env.TZ = 'America/New_York';
  const [start, end] = intervalOf({ since: '2026-03-08', until: '2026-03-08' });
  expect([new Date(start).toISOString(), (end - start) / HOUR]).toEqual(['2026-03-08T05:00:00.000Z', 23]);
});
