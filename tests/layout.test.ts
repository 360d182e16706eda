import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/machine.mjs';

const LAYERS = [
  'cli mcp dashboard index.ts',
  'install writer reports live pace',
  'summary markdown notion',
  'ledger',
  'transcripts pricing git',
  'settings messages',
  'system',
].map((layer) => layer.split(' '));

const layerOf = (path) => LAYERS.findIndex((layer) => layer.includes(path.split('/')[0]));

test('imports point down the layout', () => {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  const upwards = files.flatMap((file) =>
    [...readFileSync(join(ROOT, 'src', file), 'utf8').matchAll(/(?:from |import\()'(\.[^']*\.tsx?)'/g)]
      .map(([, target]) => join(dirname(file), target))
      .filter((target) => layerOf(file) < 0 || layerOf(target) < layerOf(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect(files.length).toBeGreaterThan(0);
  expect(upwards).toEqual([]);
});
