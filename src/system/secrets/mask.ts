import type { lintSource } from '@secretlint/core';
import { chunks } from '../lists.ts';
import { printable } from '../text.ts';
import { mergeIntervals } from '../time.ts';
import { MASK, maskByPattern } from './patterns.ts';

type Linter = (content: string) => ReturnType<typeof lintSource>;

const SHORTEST_SECRET = 12;
const TEXTS_AT_ONCE = 50;
const BETWEEN_TEXTS = '\n\n';

let linter: Promise<Linter> | undefined;

/** Replaces keys, tokens and credentials. Mask before cutting a text: half a secret is no longer recognised. */
export function mask(text: string): Promise<string> {
  return maskFindings(maskByPattern(printable(text)));
}

/** Secretlint takes longer to start than to read a short text, so it first looks at many together. */
export async function maskEach(texts: string[]): Promise<string[]> {
  const masked: string[] = [];
  for (const some of chunks(texts, TEXTS_AT_ONCE)) {
    const byPattern = some.map((text) => maskByPattern(printable(text)));
    const isClean = some.length > 1 && (await findSecrets(byPattern.join(BETWEEN_TEXTS))).length === 0;
    masked.push(...(isClean ? byPattern : await Promise.all(byPattern.map(maskFindings))));
  }
  return masked;
}

async function maskFindings(text: string): Promise<string> {
  let masked = text;
  for (const [start, end] of await findSecrets(text)) {
    // Some rules report a range that stops inside the secret.
    masked = masked.slice(0, start) + MASK + masked.slice(end).replace(/^[\w/+=-]+/, '');
  }
  return masked;
}

/** Secretlint's findings, last first and without overlaps. */
async function findSecrets(content: string): Promise<[number, number][]> {
  if (content.length < SHORTEST_SECRET) return [];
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
