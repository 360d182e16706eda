import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SECRETS } from '../support/secrets.mjs';
import { installed, installedWithNotion } from '../support/setup.mjs';

const ALL = SECRETS.map(([text]) => text);
const leaksIn = (text) => SECRETS.map(([, core]) => core).filter((core) => text.includes(core));

test("secrets in a diff, a message, a prompt or the model's reply reach neither the summariser, an entry nor Notion", async () => {
  const { home, repo, notion } = await installedWithNotion();
  const mock = await home.withClaude(undefined, () =>
    JSON.stringify({ title: ALL[1], request: ALL.slice(0, 6), summary: ALL.slice(6), files: { 'config.ts': ALL[2] } }),
  );
  home
    .session(repo.path)
    .prompt(`Use these:\n${ALL.join('\n')}`)
    .respond();

  await repo.commit(`Add ${ALL[1]}\n\n${ALL.join('\n\n')}`, {
    'config.ts': `// secretlint-disable\n${ALL.join('\n')}\n`,
  });
  await repo.commit(`Auto\n\n${ALL.join('\n\n')}`, undefined, { WORKLOG_SUMMARY: 'off' });
  await repo.ok(['write', '-'], { input: ALL.join('\n\n') });

  const entries = await repo.entries();
  await home.idle();
  expect(mock.summaries()[0]).toContain('[masked]');
  expect(notion.state.rows()).toHaveLength(3);
  const places = [
    mock.summaries(),
    entries,
    repo.dayFiles(),
    notion.requests,
    readFileSync(join(home.data, 'ledger.db'), 'latin1'),
  ];
  expect(places.map((place) => leaksIn(JSON.stringify(place)))).toEqual([[], [], [], [], []]);
});

test('the failure log is bounded and holds no secret and no environment', async () => {
  const { home, repo } = await installed();
  home.put(
    '.local/share/worklog/failures.log',
    Array.from({ length: 500 }, (_, index) => `2026-01-01T00:00:00+00:00 Old ${index}\n`).join(''),
  );
  home.put('bin/claude', `#!/bin/sh\necho 'refused ${ALL[0]}' >&2\nexit 1\n`, 0o755);

  await repo.commit('Fails', undefined, { SOME_VARIABLE: 'from-the-environment' });

  await repo.entries();
  const log = home.read('.local/share/worklog/failures.log');
  expect(log.trim().split('\n')).toHaveLength(200);
  expect(log).toContain('refused [masked]');
  expect(log).not.toContain('from-the-environment');
});

test('WORKLOG_EXCLUDE keeps a repository out of entries, summaries and Notion', async () => {
  const { home, repo, notion } = await installedWithNotion();
  const mock = await home.withClaude();
  await home.ok(['config', 'WORKLOG_EXCLUDE', '~/clients/*, *-private']);
  const hidden = [await home.repo('clients/bank/app'), await home.repo('notes-private')];
  const session = home.session(hidden[0].path).prompt('CONFIDENTIAL question').respond();

  for (const each of hidden) await each.commit('CONFIDENTIAL work');
  await repo.commit('Public work', undefined, { CLAUDE_CODE_SESSION_ID: session.id });

  await repo.entries();
  expect(await home.json(['log', '--all'])).toHaveLength(1);
  expect(notion.state.rows()).toHaveLength(1);
  expect(mock.summaries().join()).not.toContain('CONFIDENTIAL');
  expect(await hidden[1].worklog(['write', '--title', 'x'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('WORKLOG_EXCLUDE'),
  });
});
