import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Repo } from '../support/home.mjs';
import { installed } from '../support/setup.mjs';
import { work, workAndCommit } from '../support/work.mjs';

async function withLinkedTree(folder) {
  const { home, repo } = await installed();
  await repo.commit('Base');
  await repo.git(['worktree', 'add', '-q', '-b', 'fix', folder]);
  return { repo, linked: new Repo(home, join(repo.path, folder)) };
}

test('a linked work tree is logged under the main one and claims only its own sessions', async () => {
  const { repo, linked } = await withLinkedTree('.claude/worktrees/fix');
  work(repo, [], 5);
  await workAndCommit(linked, 'Fix', 2);
  await linked.entriesUnaided();

  await repo.git(['worktree', 'remove', linked.path]);

  expect((await repo.entries())[1]).toMatchObject({ project: 'shop', branch: 'fix', tokens: { input: 2 } });
  expect(repo.dayFiles()).toContain('- Fix');
});

test('a work tree that is removed before its commit was written loses no entry', async () => {
  const { repo, linked } = await withLinkedTree('../shop-fix');
  await linked.commit('Fix', { 'a.txt': 'a' }, { CLAUDE_CODE_SESSION_ID: work(linked, ['a.txt'], 2).id });

  await repo.git(['worktree', 'remove', linked.path]);

  expect((await repo.entries())[1]).toMatchObject({
    title: 'Fix',
    project: 'shop',
    branch: 'fix',
    tokens: { input: 2 },
  });
});

test('a submodule is a project of its own', async () => {
  const { home, repo } = await installed();
  const library = await home.repo('library');
  await library.commit('Library');
  await repo.git(['-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', library.path, 'modules/cart']);
  const module = new Repo(home, join(repo.path, 'modules/cart'));

  await workAndCommit(module, 'Inside', 2);
  await repo.git(['commit', '-q', '-a', '-m', 'Use it']);

  expect(await module.entries()).toMatchObject([{ project: 'cart', title: 'Inside', tokens: { input: 2 } }]);
  expect(await repo.entries()).toMatchObject([{ project: 'shop', title: 'Use it', tokens: { input: 0 } }]);
  expect(await repo.git(['status', '--porcelain'])).toBe('');
});
