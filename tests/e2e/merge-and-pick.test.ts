import { expect, test } from 'vitest';
import { commits, installed, responses, titles } from '../support/setup.mjs';
import { work, workAndCommit } from '../support/work.mjs';

async function withFeature() {
  const { repo } = await installed();
  await repo.commit('Base', { 'shared.txt': 'base\n' });
  await repo.git(['checkout', '-q', '-b', 'feature']);
  await workAndCommit(repo, 'Feature', 3, { 'shared.txt': 'feature\n', 'own.txt': 'own\n' });
  await repo.git(['checkout', '-q', 'main']);
  return repo;
}

test('a cherry-pick and a revert get entries of their own, and the cost stays with the original', async () => {
  const repo = await withFeature();

  await repo.git(['cherry-pick', '-x', 'feature']);
  await repo.git(['revert', '--no-edit', 'HEAD']);

  const entries = await repo.entriesUnaided();
  expect(titles(entries)).toEqual(['Base', 'Feature', 'Feature', 'Revert "Feature"']);
  expect(responses(entries)).toEqual([0, 3, 0, 0]);
});

test('a merge with resolved conflicts lists those files and costs only the resolving', async () => {
  const repo = await withFeature();
  await repo.commit('Main', { 'shared.txt': 'main\n' });
  await repo.tryGit(['merge', 'feature']);

  await workAndCommit(repo, 'Merge feature', 2, { 'shared.txt': 'both\n' });

  const entries = await repo.entries();
  expect(responses(entries)).toEqual([0, 3, 0, 2]);
  expect(entries[3].markdown).toContain('`shared.txt`');
  expect(entries[3].markdown).not.toContain('own.txt');
});

test('a merge without conflicts makes no entry', async () => {
  const repo = await withFeature();
  await repo.git(['merge', '-q', '--no-ff', '--no-edit', 'feature']);
  expect(titles(await repo.entries())).toEqual(['Base', 'Feature']);
});

test("merge --squash gets an entry without the branch's cost, which stays on the branch", async () => {
  const repo = await withFeature();
  await repo.git(['merge', '-q', '--squash', 'feature']);

  await repo.git(['commit', '-q', '-m', 'Squashed']);

  const entries = await repo.entries();
  expect(responses(entries)).toEqual([0, 3, 0]);
  expect(commits(entries).slice(1)).toEqual([await repo.git(['rev-parse', 'feature']), await repo.head()]);
});

test.each([
  ['--soft', true],
  ['--hard', false],
])('after reset %s and a new commit, the earlier entry follows only if its changes live on', async (mode, follows) => {
  const repo = await withFeature();
  await repo.git(['checkout', '-q', 'feature']);
  const original = await repo.head();
  await repo.git(['reset', '-q', mode, 'HEAD~1']);
  work(repo, ['shared.txt']);

  const redone = await repo.commit('Redone', { 'shared.txt': 'redone\n' });

  const entries = await repo.entries();
  expect(responses(entries)).toEqual([0, 3, 1]);
  expect(commits(entries).slice(1)).toEqual([follows ? redone : original, redone]);
});
