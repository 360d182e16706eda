import { expect, test } from 'vitest';
import { buildReport } from '../../src/reports/report.ts';
import { refreshed, session } from '../support/ledger.mjs';
import { COST } from '../support/transcript.mjs';

const DAY = 86_400;
const FILLER = 'x'.repeat(1_500_000);

test('days that are added up during a large read are right, also when more of them comes later', async () => {
  const onDay = (day) => session({ at: Date.parse('2026-06-01T12:00:00Z') + day * DAY * 1000 }).prompt('Go on');
  const first = onDay(0).respond({ id: 'msg_copied', after: 1, usage: { output_tokens: 1 } });
  for (let day = 1; day <= 8; day++) onDay(day).respond({ after: 1 }).result(FILLER).result(FILLER);
  // The last to be read: more work on the second day, and the whole of a response from the first.
  onDay(1).respond({ after: 3 });
  session({ at: first.clock }).respond({ id: 'msg_copied' });

  const [early, { rows }] = await refreshed((ledger) => [
    ledger.value('SELECT count(DISTINCT start) FROM daily_usage'),
    buildReport(ledger, { all: true }),
  ]);
  expect(early).toBeGreaterThan(3);
  const days = rows.toSorted((a, b) => a.key.localeCompare(b.key));
  expect(days.map(({ tokens }) => tokens.output)).toEqual([1000, 2000, ...Array(7).fill(1000)]);
  expect(days.map(({ durationSeconds }) => durationSeconds)).toEqual([1, 3, ...Array(7).fill(1)]);
  expect(days[1].costUsd).toBeCloseTo(2 * COST, 9);
});
