import { expect, test } from 'vitest';
import { installed, newHome } from '../support/setup.mjs';
import { work, workAndCommit } from '../support/work.mjs';

async function amend(repo, env) {
  work(repo, ['more.txt'], 2);
  repo.put('more.txt', 'more\n');
  await repo.git(['add', 'more.txt']);
  await repo.git(['commit', '-q', '--amend', '-m', 'Amended'], env);
}

test('an amend adds its cost to the same entry, with the new hash and a fresh summary', async () => {
  const { home, repo } = await installed();
  let calls = 0;
  await home.withClaude(undefined, () => JSON.stringify({ summary: [`Summary ${++calls}`] }));
  await workAndCommit(repo, 'Original');
  const [before] = await repo.entries();

  await amend(repo);

  expect(await repo.entriesUnaided()).toMatchObject([
    { id: before.id, commit: await repo.head(), title: 'Summary 2', tokens: { input: 3 } },
  ]);
  expect(repo.dayFiles()).toContain('`more.txt`');
  expect(repo.dayFiles()).not.toContain('Summary 1');
});

test('an amend before the first entry was written makes one entry and one call', async () => {
  const { home, repo } = await installed();
  const mock = await home.withClaude();
  const env = { CLAUDE_CODE_SESSION_ID: work(repo, ['a.txt']).id };
  await repo.commit('Original', { 'a.txt': 'a' }, env);

  await amend(repo, env);

  expect(await repo.entries()).toMatchObject([{ commit: await repo.head(), tokens: { input: 3 } }]);
  expect(mock.summaries()).toHaveLength(1);
});

test('an amend of a commit from before the install gets an entry', async () => {
  const home = newHome();
  const repo = await home.repo();
  await repo.commit('Old');
  await home.install();
  await repo.ok(['enable']);

  await amend(repo);

  expect(await repo.entries()).toMatchObject([{ title: 'Amended', commit: await repo.head() }]);
});

test('an amend is recognised where git keeps no reflog', async () => {
  const { repo } = await installed();
  await repo.git(['config', 'core.logAllRefUpdates', 'false']);
  await workAndCommit(repo, 'Original');

  await amend(repo);

  expect(await repo.entries()).toMatchObject([{ title: 'Amended', tokens: { input: 3 } }]);
});
