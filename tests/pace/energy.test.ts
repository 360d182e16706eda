import { expect, test } from 'vitest';
import { levelOf, measureEnergy } from '../../src/pace/energy.ts';
import { energyOf, scoreOf } from '../../src/pace/prompt-signals.ts';

const FULL = 'Fix `parse()` in src/import.ts because it fails on empty rows. Keep the API and add a test.'.padEnd(
  200,
  '.',
);
const PLAIN = 'Tidy the page'.padEnd(50, '!');

test.each([
  // 100 − (40 × shortness + 40 for a grunt + 20 without specifics)
  [FULL, 100],
  [PLAIN, 100 - (40 * 0.75 + 20)],
  ['ok', 100 - (40 * 0.99 + 40 + 20)],
  ['yes, go ahead please', 100 - (40 * 0.9 + 40 + 20)],
  ['좋아요 그렇게 계속 진행해주세요 감사합니다'.normalize('NFD'), 100 - (40 * (1 - 23 / 200) + 40 + 20)],
  ['See @notes', 100 - (40 * 0.95 + 40)],
])('the energy of "%.30s" is %d', (text, energy) => {
  expect(energyOf(text)).toBeCloseTo(energy, 9);
});

test('each level starts at its threshold', () => {
  expect([80, 65, 50, 35, 20, 0].map(levelOf)).toEqual(['sharp', 'focused', 'steady', 'fading', 'tired', 'fried']);
  expect([79, 64, 49, 34, 19].map(levelOf)).toEqual(['focused', 'steady', 'fading', 'tired', 'fried']);
});

test.each([
  [FULL, 10],
  ['ok', 1],
  // 1 + 9 × (25% × 1/2 specifics + 25% × 20/400 context + 20% clarity)
  ['Rename src/import.ts', 4],
  // The same, with 15% for a constraint and a context of 40/400
  ['Rename src/import.ts, but only that file', 5.5],
])('the score of "%.30s" is %d', (text, score) => {
  expect(scoreOf(text)).toBe(score);
});

const at = (time, text) => ({ session: 's', time: Date.parse(time), text });

test('energy goes by hour and weekday across midnight, with its trend and its fall within a session', () => {
  const prompts = [FULL, FULL, FULL, PLAIN, PLAIN, PLAIN].map((text, index) =>
    at(index < 4 ? `2026-06-01T23:1${index}Z` : `2026-06-02T00:1${index}Z`, text),
  );
  expect(measureEnergy(prompts)).toEqual({
    score: 75,
    level: 'focused',
    trend: 'falling',
    byHour: [
      { hour: 0, score: 50, prompts: 2 },
      { hour: 23, score: 88, prompts: 4 },
    ],
    byWeekday: [
      { weekday: 0, score: 88, prompts: 4 },
      { weekday: 1, score: 50, prompts: 2 },
    ],
    sessionDecay: 50,
  });
});

test('the hour that repeats when the clocks go back is two hours for the trend', () => {
  process.env.TZ = 'America/New_York';
  const energy = measureEnergy([at('2026-11-01T01:30-04:00', PLAIN), at('2026-11-01T01:30-05:00', FULL)]);
  expect(energy).toMatchObject({ trend: 'rising', byHour: [{ hour: 1, score: 75, prompts: 2 }] });
});
