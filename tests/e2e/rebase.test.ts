import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Repo } from '../support/home.mjs';
import { commits, installed, responses, titles } from '../support/setup.mjs';
import { rebaseWith, work, workAndCommit } from '../support/work.mjs';

/** Base and Upstream on main; One, Two and Three on feature, which is checked out. */
async function branched({ conflict = false } = {}) {
  const { home, repo } = await installed();
  await repo.commit('Base');
  await repo.git(['checkout', '-q', '-b', 'feature']);
  for (const [index, name] of ['One', 'Two', 'Three'].entries()) await workAndCommit(repo, name, 2 ** index);
  await repo.git(['checkout', '-q', 'main']);
  await repo.commit('Upstream', { [conflict ? 'Two.txt' : 'up.txt']: 'upstream\n' });
  await repo.git(['checkout', '-q', 'feature']);
  const before = await repo.entries();
  const ownCommits = async () => (await repo.git(['rev-list', '--reverse', 'main..HEAD'])).split('\n');
  return { home, repo, before, ownCommits };
}

test.each([
  ['rebase', ['rebase', '-q', 'main']],
  ['rebase --apply', ['rebase', '-q', '--apply', 'main']],
  ['pull --rebase', ['pull', '-q', '--rebase', '.', 'main']],
  [
    'a rebase that amends each commit',
    ['rebase', '-q', '--exec', 'git commit -q --amend --no-edit --date=@1700000000', 'main'],
  ],
  ['a rebase whose hooks did not run', ['-c', 'core.hooksPath=/dev/null', 'rebase', '-q', 'main']],
])('after %s the entries follow their commits, with no new one and no model call', async (name, args) => {
  const { home, repo, before, ownCommits } = await branched();
  const mock = await home.withClaude();

  await repo.git(args);

  const entries = await (name.includes('hooks') ? repo.entries() : repo.entriesUnaided());
  expect(entries.map(({ id }) => id)).toEqual(before.map(({ id }) => id));
  expect(commits(entries).slice(1, 4)).toEqual(await ownCommits());
  expect(repo.dayFiles()).toContain(`Commit: ${entries[3].commit.slice(0, 7)}`);
  expect(mock.summaries()).toEqual([]);
});

test('after squash and fixup the entries all name the new commit, whose cost is their sum', async () => {
  const { repo } = await branched();

  await rebaseWith(repo, '2s/^pick/squash/;3s/^pick/fixup/', 'main');

  const head = await repo.head();
  expect(commits(await repo.entries()).slice(1)).toEqual([head, head, head, expect.any(String)]);
  const { rows } = await repo.json(['report', '--by', 'commit']);
  expect(rows[0]).toMatchObject({ key: head, commits: 1, tokens: { input: 7 } });
});

test('an aborted rebase changes nothing, even after a fixup and an amend on the way', async () => {
  const { repo, before } = await branched();
  await rebaseWith(repo, '2s/^pick/fixup/;3s/^pick/edit/', 'HEAD~3');
  await repo.git(['commit', '-q', '--amend', '-m', 'Second thoughts']);
  await repo.entries();

  await repo.git(['rebase', '--abort']);

  expect(await repo.entries()).toEqual(before);
});

test('resolving a conflict and continuing makes no new entry', async () => {
  const { repo, before, ownCommits } = await branched({ conflict: true });
  await repo.tryGit(['rebase', 'main']);
  repo.put('Two.txt', 'both\n');
  await repo.git(['add', 'Two.txt']);

  await repo.git(['rebase', '--continue']);

  const entries = await repo.entries();
  expect(titles(entries)).toEqual(titles(before));
  expect(commits(entries).slice(1, 4)).toEqual(await ownCommits());
});

test('a commit made by hand while a rebase is stopped is logged at once, on its branch', async () => {
  const { repo, ownCommits } = await branched();
  await rebaseWith(repo, '1s/^pick/edit/', 'main');

  await workAndCommit(repo, 'Extra', 8);
  expect((await repo.entriesUnaided()).at(-1)).toMatchObject({ title: 'Extra', branch: 'feature' });
  await repo.git(['rebase', '--continue']);

  const byTitle = Object.fromEntries((await repo.entries()).map(({ title, commit }) => [title, commit]));
  expect([byTitle.One, byTitle.Extra, byTitle.Two, byTitle.Three]).toEqual(await ownCommits());
});

test("work amended into a commit at an edit stop is added to that commit's entry", async () => {
  const { repo, ownCommits } = await branched();
  await rebaseWith(repo, '2s/^pick/edit/', 'main');
  work(repo, ['Two.txt'], 8);
  repo.put('Two.txt', 'better\n');
  await repo.git(['commit', '-q', '-a', '--amend', '--no-edit']);

  await repo.git(['rebase', '--continue']);

  const entries = await repo.entries();
  expect(responses(entries)).toEqual([0, 1, 10, 4, 0]);
  expect(commits(entries).slice(1, 4)).toEqual(await ownCommits());
});

test('pulled commits make no entry', async () => {
  const { home, repo } = await installed();
  await repo.commit('Shared');
  await home.run('git', ['clone', '-q', 'shop', 'mine']);
  const mine = new Repo(home, join(home.path, 'mine'));
  for (const flags of [['--ff-only'], ['--no-rebase', '--no-edit'], ['--rebase']]) {
    await repo.commit(`Theirs ${flags[0]}`);
    await mine.git(['pull', '-q', ...flags]);
    await mine.commit(`Mine ${flags[0]}`);
  }
  expect(titles(await mine.entries())).toEqual(['Mine --ff-only', 'Mine --no-rebase', 'Mine --rebase']);
});
