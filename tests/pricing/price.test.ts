import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadPrices, toDollars } from '../../src/pricing/price.ts';
import { NO_USAGE } from '../../src/transcripts/records.ts';
import { ROOT } from '../support/machine.mjs';

function dollars(model, usage, { on = '2026-12-20', overrides } = {}) {
  const cost = loadPrices(overrides).cost(model, Date.parse(on), { ...NO_USAGE, ...usage });
  return cost === null ? null : toDollars(cost);
}

test.each([
  ['claude-fable-5-2', [8, 40, 10, 16, 0.2]],
  ['claude-fable-5-1', [10, 50, 12.5, 20, 0.25]],
  ['claude-fable-5', [10, 50, 12.5, 20, 1]],
  ['claude-opus-5-5', [4, 20, 5, 8, 0.2]],
  ['claude-opus-4-6', [5, 25, 6.25, 10, 0.5]],
  ['claude-opus-4-1', [15, 75, 18.75, 30, 1.5]],
  ['claude-sonnet-5-5', [2, 10, 2.5, 4, 0.1]],
  ['claude-sonnet-5', [2, 10, 2.5, 4, 0.2]],
  ['claude-sonnet-4-6', [3, 15, 3.75, 6, 0.3]],
  ['claude-3-5-haiku', [0.8, 4, 1, 1.6, 0.08]],
])('%s has its own five rates', (model, rates) => {
  const kinds = ['input', 'output', 'write5m', 'write1h', 'read'];
  expect(kinds.map((kind) => dollars(model, { [kind]: 1_000_000 }))).toEqual(rates);
});

test.each([
  'claude-sonnet-4-5-20250929',
  'claude-sonnet-4-5[1m]',
  'us.anthropic.claude-sonnet-4-5-20250929-v1:0',
  'claude-sonnet-4-5@20250929',
  'claude-sonnet-4-5@default',
  'anthropic/claude-sonnet-4.5',
  'arn:aws:bedrock:us-east-1:1:inference-profile/global.anthropic.claude-sonnet-4-5-20250929-v1:0',
])('%s is priced as the model that it names', (model) => {
  expect(dollars(model, { output: 1000 })).toBe(0.015);
});

test.each(['claude-sonnet-9', 'claude-opus-5-9', 'sonnet', 'constructor', ''])('"%s" is unpriced', (model) => {
  expect(dollars(model, { output: 1000 })).toBeNull();
});

test('fast mode multiplies the rates, US inference adds a tenth, and a web search is a cent on top of both', () => {
  expect(dollars('claude-opus-4-6', { output: 1000, fast: true })).toBe(0.15);
  expect(dollars('claude-opus-5-5', { output: 1000, fast: true, us: true, searches: 3 })).toBe(0.074);
  expect(dollars('claude-sonnet-4-6', { output: 1000, fast: true })).toBe(0.015);
});

test('a tier goes by the whole prompt and reprices the whole request', () => {
  const usage = { input: 10_000, write5m: 40_000, output: 1000 };
  expect(dollars('claude-haiku-5-5', { ...usage, read: 50_000 })).toBe(0.007);
  expect(dollars('claude-haiku-5-5', { ...usage, read: 50_020 })).toBe(0.035001);
});

test('a response has the price of its own day', () => {
  expect(dollars('claude-opus-4-6', { input: 300_000 }, { on: '2026-03-12' })).toBe(3);
  expect(dollars('claude-opus-4-6', { input: 300_000 }, { on: '2026-03-13' })).toBe(1.5);
});

test("the user's price comes first, with the usual cache ratios unless it gives its own", () => {
  const overrides = { 'claude-sonnet-4-6': { input: 2, output: 0 }, local: { input: 1, output: 1, cacheRead: 0.5 } };
  expect(dollars('claude-sonnet-4-6-20260101', { write1h: 1e6, read: 1e6, output: 9 }, { overrides })).toBe(4.2);
  expect(dollars('local', { read: 1e6 }, { overrides })).toBe(0.5);
});

test('the price table is what its script generates', () => {
  const fresh = join(process.env.HOME, 'prices.json');
  execFileSync(process.execPath, [join(ROOT, 'scripts/prices.mjs'), fresh]);
  expect(readFileSync(join(ROOT, 'src/pricing/prices.json'), 'utf8')).toBe(readFileSync(fresh, 'utf8'));
});

test.each([
  ['gemini-2.5-pro-preview-06-05', 0.125],
  ['gemini-3.1-pro-preview-customtools', 0.2],
  ['gemini-2.0-flash-001', 0.01],
])('the snapshot %s has the price of its model', (model, expected) => {
  expect(dollars(model, { input: 100_000 })).toBe(expected);
});
