import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { seeded } from '../support/seeded.mjs';
import { commits, installed, responses } from '../support/setup.mjs';
import { workAndCommit } from '../support/work.mjs';

function expectWholeOnce(repo, entries) {
  for (const { markdown } of entries) expect(repo.dayFiles().split(markdown)).toHaveLength(2);
  expect(repo.dayFiles().match(/^## /gm)).toHaveLength(entries.length);
}

test('after kill -9 at random moments each commit has exactly one whole entry', async () => {
  const { home, repo } = await installed();
  const random = seeded(9);
  const hashes = [];
  for (let index = 0; index < 20; index++) {
    hashes.push(await workAndCommit(repo, `Commit ${index}`));
    await setTimeout(random() * 600);
    home.killWriters();
  }

  const entries = await repo.entries();

  expect(commits(entries)).toEqual(hashes);
  expect(responses(entries)).toEqual(hashes.map(() => 1));
  expectWholeOnce(repo, entries);
});

test('the pid of a killed writer, even when reused, keeps no later commit from being written', async () => {
  const { home, repo } = await installed();
  const { stdout } = await home.run('sh', ['-c', 'sleep 30 >/dev/null 2>&1 & echo $!']);
  home.closers.push(() => process.kill(Number(stdout)));
  home.put('.local/share/worklog/writer.pid', process.platform === 'linux' ? stdout : '99999\n');

  await repo.commit('After a crash');

  expect(await repo.entriesUnaided()).toHaveLength(1);
});

test('20 commits at once over 4 repositories each get one entry without a flush', async () => {
  const { home } = await installed();
  const repos = await Promise.all(['a', 'b', 'c', 'd'].map((name) => home.repo(name)));

  await Promise.all(
    repos.map(async (repo) => {
      for (let index = 1; index <= 5; index++) await workAndCommit(repo, `Commit ${index}`, index);
    }),
  );

  for (const repo of repos) {
    const entries = await repo.entriesUnaided();
    expect(responses(entries)).toEqual([1, 2, 3, 4, 5]);
    expectWholeOnce(repo, entries);
  }
});
