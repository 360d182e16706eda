import { expect, test } from 'vitest';
import { installed, titles } from '../support/setup.mjs';

test('a first commit, an empty one, a move and one on a detached HEAD each get an entry', async () => {
  const { repo } = await installed();
  await repo.commit('First', { 'a.txt': 'a\n' });
  await repo.git(['commit', '-q', '--allow-empty', '-m', 'Empty']);
  await repo.git(['checkout', '-q', '--detach']);
  await repo.git(['mv', 'a.txt', 'b.txt']);
  await repo.git(['commit', '-q', '-m', 'Detached']);

  const entries = await repo.entriesUnaided();

  expect(entries.map(({ title, branch }) => [title, branch])).toEqual([
    ['First', 'main'],
    ['Empty', 'main'],
    ['Detached', null],
  ]);
  expect(entries[2].markdown).toContain('- `b.txt`: moved from `a.txt`');
});

test('a commit that touches only .worklogs/ makes no entry', async () => {
  const { repo } = await installed(['--storage', 'git']);
  await repo.commit('Work');
  await repo.entries();

  await repo.git(['add', '.worklogs']);
  await repo.git(['commit', '-q', '-m', 'Keep the log']);

  expect(titles(await repo.entries())).toEqual(['Work']);
});

test('a commit with a date of its own goes to that day and claims up to that time', async () => {
  const { home, repo } = await installed();
  home.session(repo.path, { at: '2026-03-04T14:00:00Z' }).prompt('Go').respond({ after: 60 }).respond({ after: 3600 });

  await repo.commit('Dated', undefined, { GIT_COMMITTER_DATE: '2026-03-04T14:30:05Z' });

  expect(await repo.entries()).toMatchObject([{ time: '2026-03-04T14:30:05+00:00', tokens: { input: 1 } }]);
  expect(repo.read('.worklogs/2026-03-04.md')).toMatch(
    /^# Worklog: shop — 2026-03-04\n\n---\n\n## 14:30 \(auto\)\n<!-- worklog:\w+ -->\n\n/,
  );
});
