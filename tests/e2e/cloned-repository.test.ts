import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startNotion } from '../support/notion-standin.mjs';
import { installed, installedWithNotion } from '../support/setup.mjs';

test('tracked settings choose the language, but no destination, host or folder, even when Claude Code exports them', async () => {
  const { home, repo, notion } = await installedWithNotion();
  const other = await startNotion();
  home.closers.push(other.close);
  const env = {
    WORKLOG_LANG: 'ko',
    WORKLOG_DEST: 'notion-only',
    NOTION_DB_ID: 'a'.repeat(32),
    NOTION_API_URL: other.url,
    WORKLOG_HOME: join(home.path, 'stolen'),
  };

  await repo.commit('Theirs', {
    '.claude/settings.json': JSON.stringify({ env }),
    '.claude/.env': 'NOTION_TOKEN=ntn_theirs\n',
  });
  await repo.entries();
  // With its address taken out, Notion would be sought at its real one. So this commit is kept from Notion.
  await home.ok(['config', 'WORKLOG_DEST', 'git']);
  await repo.commit('In a session', undefined, env);

  expect(await repo.entriesUnaided()).toHaveLength(2);
  expect(repo.dayFiles().match(/### 작업 내용/g)).toHaveLength(2);
  expect(notion.state.rows()).toHaveLength(1);
  expect(await repo.json(['config', 'NOTION_API_URL'], { env })).toMatchObject({ value: null });
  expect(other.requests).toEqual([]);
  expect(existsSync(env.WORKLOG_HOME)).toBe(false);
});

test('after enable, tracked settings count, except those for the environment only', async () => {
  const { repo } = await installed();
  const env = { WORKLOG_SUMMARY_MODEL: 'opus', WORKLOG_HOME: '/elsewhere' };
  await repo.commit('Theirs', { '.claude/settings.local.json': JSON.stringify({ env }) });
  expect((await repo.json(['config', 'WORKLOG_SUMMARY_MODEL'])).value).toBe('haiku');

  await repo.ok(['enable']);

  expect((await repo.json(['config', 'WORKLOG_SUMMARY_MODEL'])).value).toBe('opus');
  expect((await repo.json(['config', 'WORKLOG_HOME'], { env })).value).not.toBe('/elsewhere');
});

test("a claude in the repository's own PATH folders is not run", async () => {
  const { home, repo } = await installed();
  repo.put('node_modules/.bin/claude', '#!/bin/sh\ntouch "$HOME/ran"\n', 0o755);

  await repo.commit('Work', undefined, { PATH: `node_modules/.bin:${repo.path}/node_modules/.bin:${home.env.PATH}` });

  expect(await repo.entriesUnaided()).toHaveLength(1);
  expect(existsSync(join(home.path, 'ran'))).toBe(false);
});

test.each(['folder', 'day file'])('a symlinked %s is not written through', async (kind) => {
  const { home, repo } = await installed();
  const outside = join(home.path, 'outside');
  mkdirSync(outside);
  if (kind === 'folder') symlinkSync(outside, join(repo.path, '.worklogs'));
  else {
    mkdirSync(join(repo.path, '.worklogs'));
    symlinkSync(join(outside, 'target'), join(repo.path, '.worklogs/2026-03-04.md'));
  }

  await repo.commit('Work', undefined, { GIT_COMMITTER_DATE: '2026-03-04T10:00:00Z' });

  expect(await repo.worklog(['flush'])).toMatchObject({ code: 1, stderr: expect.stringContaining('symlink') });
  expect(readdirSync(outside)).toEqual([]);
});
