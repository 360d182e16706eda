import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@notionhq/client';
import { expect, test } from 'vitest';
import { KOREAN_DAY } from '../support/day-files.mjs';
import { newHome } from '../support/setup.mjs';
import { filesOf } from '../support/snapshot.mjs';

test('a user of worklog-for-claude switches with all they had, and nothing is logged twice', async () => {
  const home = newHome();
  const notion = await home.withNotion();
  const client = new Client({ auth: notion.token, baseUrl: notion.url });
  const { id } = await client.databases.create({ parent: { type: 'page_id', page_id: notion.parentPageId } });
  const folder = join(home.path, '.claude');
  const command = (text) => ({ type: 'command', command: text });
  const hooks = {
    PostToolUse: [
      {
        matcher: 'Bash',
        hooks: [
          command(`${folder}/hooks/worklog.sh`),
          command('my-linter'),
          command('$AI_WORKLOG_DIR/hooks/on-commit.sh'),
        ],
      },
    ],
    Stop: [{ hooks: [command('bash ~/.claude/hooks/stop.sh')] }, { hooks: [command('/opt/mine/hooks/stop.sh')] }],
    SessionStart: [{ hooks: [command(`${folder}/scripts/worklog-update-check.sh`)] }],
    SessionEnd: [{ hooks: [command(`"${folder}/hooks/session-end.sh"`)] }],
  };
  home.put('.claude/settings.json', {
    env: { AI_WORKLOG_DIR: folder, WORKLOG_TIMING: 'each-commit', WORKLOG_DEST: 'notion', NOTION_DB_ID: id },
    hooks,
  });
  for (const name of ['worklog', 'migrate-worklogs']) home.put(`.claude/commands/${name}.md`, 'The old command');
  const oldHook = '#!/bin/sh\n# worklog-for-claude\necho old >>"$HOME/ran"\n';
  home.put('.claude/git-hooks/post-commit', oldHook, 0o755);
  await home.run('git', ['config', '--global', 'core.hooksPath', `${folder}/git-hooks`]);
  const repo = await home.repo();
  repo.put('.git/hooks/post-commit', oldHook, 0o755);
  repo.put('.git/hooks/post-commit.local', '#!/bin/sh\necho chained >>"$HOME/ran"\n', 0o755);
  repo.put('.worklogs/2026-05-11.md', KOREAN_DAY);
  const relevant = /^(?!\.claude|\.gitconfig|shop\/\.git\/hooks\/)/;
  const before = filesOf(home, relevant);

  const { stderr } = await home.install([], { cwd: repo.path });
  await repo.commit('스위치');
  await home.idle();
  await repo.commit('다음');

  expect(stderr).toContain('worklog-for-claude');
  expect(home.read('.claude/settings.json').match(/[\w/-]+\.sh|my-linter/g)).toEqual([
    'my-linter',
    '/opt/mine/hooks/stop.sh',
  ]);
  expect(home.read('.gitconfig')).not.toMatch(/hooksPath/i);
  expect(existsSync(join(folder, 'commands/migrate-worklogs.md'))).toBe(false);
  expect(readdirSync(join(home.data, 'backups'))).toHaveLength(4);
  expect(await repo.entriesUnaided()).toHaveLength(5);
  expect(home.read('ran')).toBe('chained\nchained\n');
  expect(repo.dayFiles()).toContain('### 작업 내용\n- 스위치');
  expect(await repo.git(['ls-files', '.worklogs'])).toContain('2026-05-11.md');
  expect(notion.state.rows()).toHaveLength(2);

  await home.ok(['uninstall', '--yes']);
  const parsed = (files) => ({
    ...files,
    '.claude/settings.json': JSON.parse(files['.claude/settings.json'].replace(/^\d+ /, '')),
  });
  expect(parsed(filesOf(home, relevant))).toEqual(parsed(before));
});
