import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installed } from '../support/setup.mjs';

async function withOneEntry() {
  const { repo } = await installed();
  await repo.commit('Original');
  const [{ time }] = await repo.entries();
  return { repo, file: `.worklogs/${time.slice(0, 10)}.md` };
}

test.each([
  ['edited', (text) => text.replace('- Original', '- In my own words')],
  ['removed', (text) => text.slice(0, text.indexOf('\n---'))],
])('an entry that a person %s is left alone by an amend', async (_, change) => {
  const { repo, file } = await withOneEntry();
  const edited = change(repo.read(file));
  repo.put(file, edited);

  await repo.git(['commit', '-q', '--amend', '-m', 'Amended']);

  await repo.entries();
  expect(repo.read(file)).toBe(edited);
});

test('a file saved as UTF-16 with CRLF is updated and stays so', async () => {
  const { repo, file } = await withOneEntry();
  repo.put(file, Buffer.from(`\uFEFF${repo.read(file).replaceAll('\n', '  \r\n')}`, 'utf16le'));

  await repo.git(['commit', '-q', '--amend', '-m', 'Amended']);
  await repo.commit('Second');

  expect(await repo.entries()).toHaveLength(2);
  const text = readFileSync(join(repo.path, file), 'utf16le');
  expect(text).toMatch(/^\uFEFF# Worklog[\s\S]*- Amended\r\n[\s\S]*- Second\r\n/);
  expect(text).not.toMatch(/Original\s*\n|[^\r]\n/);
});
