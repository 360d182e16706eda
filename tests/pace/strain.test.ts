import { expect, test } from 'vitest';
import { recoveryOf } from '../../src/pace/strain.ts';
import { HOUR } from '../../src/system/time.ts';

const NOW = 100 * HOUR;

test.each([
  [[0, 0, 0], 24, 100, 'green'],
  // 100 − 4 × (0.5 × 10 + 0.3 × 5 + 0.2 × 5) = 70, and 5 less for each hour off under 10
  [[10, 5, 5], 10, 70, 'green'],
  [[10, 5, 5], 9.4, 67, 'green'],
  [[10, 5, 5], 9.2, 66, 'yellow'],
  [[10, 5, 5], 2.8, 34, 'yellow'],
  [[10, 5, 5], 2.6, 33, 'red'],
  [[21, 21, 21], 1, 0, 'red'],
])('after strains of %j and %d hours off, recovery is %i%% and %s', (strains, hoursOff, percent, zone) => {
  const active = [[NOW - 30 * HOUR, NOW - hoursOff * HOUR]];
  expect(recoveryOf(strains, active, NOW)).toEqual({ percent, zone, hoursOff });
});
