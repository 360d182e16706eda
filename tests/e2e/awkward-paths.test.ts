import { renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Repo } from '../support/home.mjs';
import { installed, responses } from '../support/setup.mjs';
import { workAndCommit } from '../support/work.mjs';

test('folders with spaces, dots, quotes, Korean, shell syntax or a great length work', async () => {
  const { home } = await installed();
  for (const name of ['my app_v2.0', `it's "quoted"`, '쇼핑몰', '$(touch x) `y` %s\\n', `${'long/'.repeat(50)}deep`]) {
    const repo = await home.repo(name);
    await workAndCommit(repo, 'Start', 1, { '주문 "list".txt': name });
    expect(await repo.entries()).toMatchObject([{ project: name.split('/').at(-1), tokens: { input: 1 } }]);
    expect(repo.dayFiles()).toContain('`주문 "list".txt`');
  }
});

test('a repository reached through a symlink is the same repository', async () => {
  const { home, repo } = await installed();
  symlinkSync(repo.path, join(home.path, 'link'));
  const linked = new Repo(home, join(home.path, 'link'));
  home.env.PWD = linked.path;

  await workAndCommit(linked, 'Linked', 2);

  expect(await repo.entries()).toMatchObject([{ project: 'shop', tokens: { input: 2 } }]);
});

test('a repository that is moved keeps its entries, and a copy is not logged again', async () => {
  const { home, repo } = await installed();
  await workAndCommit(repo, 'Before', 2);
  await home.idle();
  const moved = new Repo(home, join(home.path, 'store'));
  renameSync(repo.path, moved.path);
  await workAndCommit(moved, 'After', 1);
  expect(responses(await moved.entries())).toEqual([2, 1]);

  await home.run('cp', ['-R', 'store', 'copy']);
  await home.ok(['flush'], { cwd: join(home.path, 'copy') });

  expect(await home.json(['log', '--all'])).toHaveLength(2);
});
