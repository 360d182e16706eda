import { expect, test } from 'vitest';
import { SUMMARY } from '../support/home.mjs';
import { commits, newHome, responses, titles } from '../support/setup.mjs';
import { COST } from '../support/transcript.mjs';
import { workAndCommitAt } from '../support/work.mjs';

const daysAgo = (days) => Math.floor(Date.now() / 1000 - days * 86_400) * 1000;

test("the user's own past commits get their work and their times, once, and no model is called unasked", async () => {
  const home = newHome();
  const repo = await home.repo();
  const mock = await home.withClaude();
  await workAndCommitAt(repo, daysAgo(40), 'Old', { count: 1 });
  await workAndCommitAt(repo, daysAgo(9), 'First', { count: 2 });
  await workAndCommitAt(repo, daysAgo(8), 'Theirs', {
    count: 0,
    env: { GIT_AUTHOR_NAME: 'Not Dev', GIT_AUTHOR_EMAIL: 'notdev@example.com' },
  });
  const time = daysAgo(7);
  await workAndCommitAt(repo, time, 'Second', { count: 3 });
  await home.install();

  const preview = await repo.json(['backfill', '--dry-run']);
  expect(preview.commits.map(({ subject }) => subject)).toEqual(['Old', 'First', 'Second']);
  expect(await repo.entries()).toEqual([]);

  expect((await repo.json(['backfill', '--since', '30d'])).costUsd).toBeCloseTo(5 * COST, 9);
  expect(responses(await repo.entries())).toEqual([2, 3]);
  await repo.ok(['backfill']);
  expect((await repo.json(['backfill'])).commits).toEqual([]);
  const entries = await repo.entries();
  expect([titles(entries), responses(entries)]).toEqual([
    ['Old', 'First', 'Second'],
    [1, 2, 3],
  ]);
  expect(Date.parse(entries[2].time)).toBe(time);
  expect(repo.dayFiles().match(/^## .*\(auto\)$/gm)).toHaveLength(3);
  expect(mock.summaries()).toEqual([]);

  await repo.ok(['backfill', '--since', '8d', '--summarise']);
  expect(titles(await repo.entries())).toEqual(['Old', 'First', SUMMARY.title]);
});

test('commits that were rebased since keep their own work and branch, in every repository with --all', async () => {
  const home = newHome();
  const [repo, other] = [await home.repo(), await home.repo('other')];
  await workAndCommitAt(other, daysAgo(6), 'Elsewhere', { count: 4 });
  await workAndCommitAt(repo, daysAgo(5), 'Base');
  await repo.git(['checkout', '-qb', 'side']);
  await workAndCommitAt(repo, daysAgo(4), 'Side', { count: 2 });
  await repo.git(['checkout', '-q', 'main']);
  await workAndCommitAt(repo, daysAgo(3), 'Main', { count: 3 });
  await repo.git(['rebase', '-q', 'main', 'side']);
  await home.install();

  await home.ok(['backfill', '--all']);

  const entries = (await home.json(['log', '--all'])).reverse();
  expect(entries.map(({ title, branch, tokens }) => `${title} ${branch} ${tokens.input}`)).toEqual([
    'Elsewhere main 4',
    'Base main 1',
    'Side side 2',
    'Main main 3',
  ]);
  expect(commits(entries)).toContain(await repo.head());
});

test('the installer offers it, and with --backfill does it', async () => {
  const home = newHome();
  const repo = await home.repo();
  await workAndCommitAt(repo, daysAgo(3), 'Earlier', { count: 2 });
  await workAndCommitAt(repo, daysAgo(2), 'Latest', { count: 3 });
  expect((await home.install([], { cwd: repo.path })).stderr).toContain('worklog backfill');
  expect(responses(await repo.entries())).toEqual([3]);
  await home.install(['--backfill'], { cwd: repo.path });
  expect(responses(await repo.entries())).toEqual([2, 3]);
});

test('work is not logged twice through a backup branch or a copy made elsewhere, and old commits lower no ratio', async () => {
  const home = newHome();
  const repo = await home.repo();
  await workAndCommitAt(repo, daysAgo(100), 'Before any transcript', { count: 0 });
  await workAndCommitAt(repo, daysAgo(2), 'Draft');
  await repo.git(['branch', 'backup']);
  await repo.git(['commit', '-q', '--amend', '-m', 'Final']);
  await home.install();
  await repo.ok(['backfill']);
  const copy = await repo.git(['commit-tree', '-p', 'HEAD~1', '-m', 'Final', 'HEAD^{tree}'], {
    GIT_AUTHOR_DATE: await repo.git(['log', '-1', '--format=%aI']),
    GIT_COMMITTER_NAME: 'Host',
  });
  await repo.git(['branch', 'merged', copy]);

  await repo.ok(['backfill']);

  expect(titles(await repo.entries())).toEqual(['Before any transcript', 'Final']);
  expect((await repo.json(['report'])).totals).toMatchObject({ commits: 2, costPerCommitUsd: COST });
});

test('work on a model without a price is not passed off as free', async () => {
  const home = newHome();
  const repo = await home.repo();
  await workAndCommitAt(repo, daysAgo(2), 'Cart', { model: 'house-model' });
  await home.install();
  expect((await repo.worklog(['backfill'])).stderr).toContain('Logged 1 past commit, unpriced in all.');
});
