import type { lintSource } from '@secretlint/core';
import { printable } from '../text.ts';
import { mergeIntervals } from '../time.ts';
import { MASK, maskByPattern } from './patterns.ts';

type Linter = (content: string) => ReturnType<typeof lintSource>;

let linter: Promise<Linter> | undefined;

/** Replaces keys, tokens and credentials. Mask before cutting a text: half a secret is no longer recognised. */
export async function mask(text: string): Promise<string> {
  let masked = maskByPattern(printable(text));
  if (masked.length < 12) return masked;
  for (const [start, end] of await findSecrets(masked)) {
    // Some rules report a range that stops inside the secret.
    masked = masked.slice(0, start) + MASK + masked.slice(end).replace(/^[\w/+=-]+/, '');
  }
  return masked;
}

export function maskEach(texts: string[]): Promise<string[]> {
  return Promise.all(texts.map(mask));
}

/** Secretlint's findings, last first and without overlaps. */
async function findSecrets(content: string): Promise<[number, number][]> {
  linter ??= loadLinter();
  const { messages } = await (await linter)(content);
  const ranges = messages.map(({ range }): [number, number] => [range[0], range[1]]);
  return mergeIntervals(ranges).reverse();
}

async function loadLinter(): Promise<Linter> {
  const [core, preset] = await Promise.all([
    import('@secretlint/core'),
    import('@secretlint/secretlint-rule-preset-recommend'),
  ]);
  // Without the filter rule, which would let a `secretlint-disable` comment in a diff switch masking off.
  const rules = preset.rules
    .filter(({ meta }) => !meta.id.includes('filter'))
    .map((rule) => ({ id: rule.meta.id, rule }));
  const options = { config: { rules }, noPhysicFilePath: true } as Parameters<typeof lintSource>[0]['options'];
  return (content) => core.lintSource({ source: { content, filePath: 'text.txt', contentType: 'text' }, options });
}
