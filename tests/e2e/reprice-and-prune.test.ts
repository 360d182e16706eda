import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installed, newHome, titles } from '../support/setup.mjs';
import { COST } from '../support/transcript.mjs';
import { workAndCommitAt } from '../support/work.mjs';

test('an unknown model shows as unpriced until it has a price, and reprice leaves one without a price alone', async () => {
  const { home, repo } = await installed();
  home.session(repo.path).respond({ model: 'own-model' });
  await repo.commit('Work');
  expect(await repo.entries()).toMatchObject([{ costUsd: null, unpricedModels: ['own-model'] }]);
  expect(repo.dayFiles()).not.toContain('$0');
  expect((await repo.json(['report'])).unpricedModels).toEqual(['own-model']);

  await home.ok(['config', 'WORKLOG_PRICES', '{"own-model":{"input":0,"output":500}}']);
  const change = { model: 'own-model', responses: 1, beforeUsd: 0, afterUsd: 0.5 };
  expect(await home.json(['reprice', '--dry-run'])).toEqual([change]);
  expect(await home.json(['reprice'])).toEqual([change]);
  expect(repo.dayFiles()).toContain('$0.500');

  await home.ok(['config', 'WORKLOG_PRICES', '--unset']);
  expect(await home.json(['reprice'])).toEqual([]);
  expect(await repo.json(['report'])).toMatchObject({ totals: { costUsd: 0.5 }, unpricedModels: [] });
});

test('prune forgets for good what is older, and leaves the day files', async () => {
  const home = newHome();
  const repo = await home.repo();
  await workAndCommitAt(repo, '2026-03-01T12:00Z', 'Old', { count: 2 });
  await workAndCommitAt(repo, '2026-03-02T12:00Z', 'Kept');
  await home.install();
  await repo.ok(['backfill']);
  const files = repo.dayFiles();

  expect(await home.json(['prune', '--before', '2026-03-02', '--dry-run'])).toEqual({ entries: 1, responses: 2 });
  expect((await repo.json(['report'])).totals.commits).toBe(2);
  await home.ok(['prune', '--before', '2026-03-02']);
  cpSync(join(home.path, '.claude/projects'), join(home.path, '.config/claude/projects'), { recursive: true });
  await repo.ok(['backfill']);

  expect((await repo.json(['report'])).totals).toMatchObject({ commits: 1, costUsd: COST });
  expect(repo.dayFiles()).toBe(files);
  expect(titles(await repo.entries())).toEqual(['Old', 'Kept']);
});
