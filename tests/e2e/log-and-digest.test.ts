import { join } from 'node:path';
import { expect, test } from 'vitest';
import { KOREAN_DAY } from '../support/day-files.mjs';
import { Repo } from '../support/home.mjs';
import { installed, newHome, titles } from '../support/setup.mjs';
import { COST } from '../support/transcript.mjs';
import { work, workAndCommit } from '../support/work.mjs';

test('log takes a range, and searches text in any case and in Korean, across projects with --all', async () => {
  const { home, repo } = await installed();
  await repo.commit('Fix the IMPORTER');
  await repo.commit('주문 중복 100%_[a]* 수정'.normalize('NFD'));
  await (await home.repo('other')).commit('Another importer');
  await repo.entries();
  const found = async (...args) => titles(await repo.json(['log', ...args])).map((title) => title.normalize());

  expect(await found('HEAD~1..HEAD')).toEqual(['주문 중복 100%_[a]* 수정']);
  expect(await found('--grep', 'importer')).toEqual(['Fix the IMPORTER']);
  expect(await found('--grep', 'importer', '--all')).toEqual(['Another importer', 'Fix the IMPORTER']);
  for (const text of ['중복', '주문 중복', '%_[a]*']) expect(await found('--grep', text)).toHaveLength(1);
  expect(await found('--grep', 'F*R')).toEqual([]);
  expect((await repo.ok(['log'])).stdout).toMatch(/^\d\d:\d\d {2}Fix the IMPORTER$/m);
  expect(await repo.worklog(['log', 'nowhere..HEAD'])).toMatchObject({ stderr: expect.stringContaining('nowhere') });
});

test("older entries and a teammate's tracked ones show up from day files, once", async () => {
  const { repo: theirs } = await installed(['--storage', 'git']);
  theirs.put('.worklogs/2026-05-11.md', KOREAN_DAY);
  await workAndCommit(theirs, 'Their work');
  await theirs.entries();
  await theirs.git(['add', '-A']);
  await theirs.git(['commit', '-qm', 'Day files']);
  const home = newHome();
  await home.install();
  await home.run('git', ['clone', '-q', theirs.path]);
  const repo = new Repo(home, join(home.path, 'shop'));
  await repo.commit('Own work');

  const entries = await repo.entries();

  expect(titles(entries).slice(3)).toEqual(['Their work', 'Own work']);
  expect(entries[0]).toMatchObject({ source: 'day-file', costUsd: 1.75, durationSeconds: 72 * 60 });
  expect(await repo.entries()).toEqual(entries);
  expect((await repo.ok(['digest'])).stdout.match(/Their work|Own work/g)).toEqual(['Their work', 'Own work']);
  expect((await repo.ok(['digest', '2026-05-11'])).stdout).toContain('똠얌');
});

test("a range's digest has the branch's entries and cost, right after an amend and a rebase", async () => {
  const { repo } = await installed();
  await workAndCommit(repo, 'Base');
  await repo.git(['checkout', '-qb', 'side']);
  await workAndCommit(repo, 'One', 2);
  await workAndCommit(repo, 'Two');
  await repo.git(['checkout', '-q', 'main']);
  await workAndCommit(repo, 'On main');
  await repo.git(['checkout', '-q', 'side']);
  await repo.entries();
  work(repo, ['Two.txt']);
  await repo.git(['commit', '-q', '--amend', '-m', 'Two, amended']);
  await repo.git(['rebase', '-q', 'main']);

  const digest = await repo.json(['digest', 'main..HEAD']);

  expect(titles(digest.entries)).toEqual(['One', 'Two, amended']);
  expect(digest.costUsd).toBeCloseTo(4 * COST, 9);
  expect(digest.markdown).toContain(`- Two, amended (${(await repo.head()).slice(0, 7)} `);
  expect(digest.markdown).toContain('$0.06');
});

test('a digest calls a model only with --polish, which keeps our totals and falls back to the plain text', async () => {
  const { home, repo } = await installed();
  await workAndCommit(repo, 'Work');
  await repo.entries();
  const replies = ['## Tidy', { status: 400 }];
  const mock = await home.withClaude(undefined, () => replies.shift() ?? { status: 400 });

  const { stdout: plain } = await repo.ok(['digest']);
  expect(plain).toContain('### shop · main');
  expect(mock.summaries()).toEqual([]);
  expect((await repo.ok(['digest', '--polish'])).stdout).toBe(`## Tidy${plain.slice(plain.lastIndexOf('\n\n'))}`);
  expect(await repo.ok(['digest', '--polish'])).toMatchObject({ stdout: plain, stderr: expect.stringMatching(/400/) });
});

test('/worklog-report runs the digest inside Claude Code without a permission prompt', async () => {
  const { home, repo } = await installed();
  await repo.commit('Reported work');
  await repo.entries();
  const replies = [{ tools: [{ name: 'Bash', input: { command: `${home.launcher} digest week` } }] }];
  const mock = await home.withClaude(() => replies.shift());

  const result = await home.claude('/worklog-report week', { cwd: repo.path });

  expect(result.permission_denials).toEqual([]);
  expect(mock.turns()[0]).toContain(`${home.launcher} digest`);
  expect(mock.turns()[1]).toContain('- Reported work (');
});
