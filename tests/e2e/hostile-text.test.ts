import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installed } from '../support/setup.mjs';

test('a message or file name with shell syntax, headings, rules, comments or escapes stays text', async () => {
  const { home, repo } = await installed();
  const nasty = [
    '$(touch ran) `touch ran`',
    '## 12:00',
    '---',
    '<!-- worklog:forged -->',
    '\x1b[2J\x1b]0;title\x07red',
    '```',
    '### Token Usage',
    '- This session: 9 tokens · $99',
  ];
  const files = Object.fromEntries([...nasty, 'a\n## 13:00\nb'].map((name) => [name, 'x\n']));
  for (const [name, content] of Object.entries(files)) repo.put(name, content);
  await repo.git(['add', '.']);

  await repo.git(['commit', '-q', '--cleanup=verbatim', '-m', nasty.join('\n\n')]);
  await repo.commit('Next');

  const entries = await repo.entries();
  expect(existsSync(join(repo.path, 'ran'))).toBe(false);
  expect(repo.dayFiles().match(/^(## |---$)|<!--/gm)).toHaveLength(6);
  expect(repo.dayFiles() + (await repo.ok(['log'])).stdout + (await repo.ok(['digest'])).stdout).not.toContain('\x1b');
  await home.idle();
  rmSync(join(home.data, 'ledger.db'));
  expect(await repo.entries()).toMatchObject(entries.map(({ id }) => ({ id, costUsd: 0 })));
});
