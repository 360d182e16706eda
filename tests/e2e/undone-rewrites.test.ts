import { expect, test } from 'vitest';
import { commits, installed } from '../support/setup.mjs';
import { COST } from '../support/transcript.mjs';
import { workAndCommit } from '../support/work.mjs';

async function onFeature() {
  const { home, repo } = await installed();
  await repo.commit('Start');
  await repo.git(['checkout', '-q', '-b', 'feature']);
  return { home, repo };
}

test('after a rebase is undone the branch keeps its cost, and its entry follows the next rebase', async () => {
  const { repo } = await onFeature();
  await workAndCommit(repo, 'Feature', 2);
  const rebase = (date) => repo.git(['rebase', '-q', '--force-rebase', 'main'], { GIT_COMMITTER_DATE: date });
  await rebase('2026-01-01T00:00:00Z');
  await repo.git(['reset', '-q', '--hard', 'ORIG_HEAD']);
  expect((await repo.json(['digest', 'main..HEAD'])).costUsd).toBeCloseTo(2 * COST, 9);

  await rebase('2026-01-02T00:00:00Z');

  expect(commits(await repo.entries()).slice(1)).toEqual([await repo.head()]);
});

test('commits that are reset one by one and redone with more lines all follow, and their lines count once', async () => {
  const { repo } = await onFeature();
  await workAndCommit(repo, 'One', 1, { 'a.txt': 'one\n' });
  await workAndCommit(repo, 'Two', 1, { 'a.txt': 'one\ntwo\n' });
  for (const _ of [1, 2]) await repo.git(['reset', '-q', '--soft', 'HEAD~1']);
  await repo.git(['checkout', '-q', '-b', 'redone']);

  const redone = await repo.commit('Redone', { 'a.txt': 'one\ntwo\nthree\n' });

  expect(commits(await repo.entries()).slice(1)).toEqual([redone, redone, redone]);
  const [row] = (await repo.json(['report', '--by', 'commit'])).rows;
  expect(row).toMatchObject({ key: redone, title: 'Redone', linesAdded: 3, tokens: { input: 2 } });
});

test('a digest holds a commit that still waits for its words, and names those without an entry', async () => {
  const { home, repo } = await onFeature();
  await repo.commit('Skipped', undefined, { WORKLOG: '0' });
  const session = home.session(repo.path).prompt('Go').respond();
  await repo.commit('Unworded', undefined, { CLAUDE_CODE_SESSION_ID: session.id });

  const { stdout, stderr } = await repo.ok(['digest', 'main..HEAD']);

  expect(stdout).toMatch(/- Unworded \(.*\$0\.015\)/);
  expect(stderr).toMatch(/1 commit has no entry[\s\S]*1 commit is still being logged/);
});

test('an amend on a backup branch leaves the entry with the rebased commit, whatever the reflog calls them', async () => {
  const { repo } = await onFeature();
  await workAndCommit(repo, 'Feature', 2);
  await repo.git(['branch', 'backup']);
  const tool = { GIT_REFLOG_ACTION: 'tool', GIT_COMMITTER_DATE: '2026-01-01T00:00:00Z' };
  await repo.git(['rebase', '-q', '--force-rebase', 'main'], tool);
  const rebased = await repo.head();
  await repo.git(['checkout', '-q', 'backup']);

  for (const message of ['Experiment', 'Again'])
    await repo.git(['commit', '-q', '--amend', '-m', message], { GIT_REFLOG_ACTION: 'tool' });

  expect(commits(await repo.entries()).slice(1)).toEqual([rebased, await repo.head()]);
});
