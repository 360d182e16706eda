import { expect, test } from 'vitest';
import { installed, responses, titles } from '../support/setup.mjs';

async function committedInSession(env) {
  const { home, repo } = await installed();
  const session = home.session(repo.path).prompt('Commit it').respond();
  const hash = await repo.commit('By the agent', undefined, { CLAUDE_CODE_SESSION_ID: session.id, ...env });
  return { home, repo, session, hash, fields: { session_id: session.id, cwd: repo.path } };
}

test.each(['PostToolUse', 'PostToolUseFailure'])('%s asks once, naming the exact command', async (event) => {
  const { home, hash, fields } = await committedInSession();

  const [first, second] = [await home.hook(event, fields), await home.hook(event, fields)];

  const { hookEventName, additionalContext } = JSON.parse(first.stdout).hookSpecificOutput;
  expect(hookEventName).toBe(event);
  expect(additionalContext).toContain(`\n${home.launcher} write --commit ${hash} --title '`);
  expect(second.stdout).toBe('');
});

test("another session is not asked about this one's commit", async () => {
  const { home, fields } = await committedInSession();
  expect((await home.hook('PostToolUse', { ...fields, session_id: 'another' })).stdout).toBe('');
});

test.each(['Stop', 'StopFailure', 'SessionEnd'])('with no answer by %s the writer takes over', async (event) => {
  const { home, repo, fields } = await committedInSession();
  await home.hook(event, fields);
  expect(titles(await repo.entriesUnaided())).toEqual(['By the agent']);
});

test('with no answer by the next commit the writer takes over', async () => {
  const { repo } = await committedInSession();
  await repo.commit('In a terminal');
  expect(titles(await repo.entriesUnaided())).toEqual(['By the agent', 'In a terminal']);
});

test('WORKLOG_SUMMARY=background never asks the session', async () => {
  const { home, repo, fields } = await committedInSession({ WORKLOG_SUMMARY: 'background' });
  expect((await home.hook('PostToolUse', fields)).stdout).toBe('');
  expect(await repo.entriesUnaided()).toHaveLength(1);
});

test.each([
  ['CLAUDECODE alone', { CLAUDE_CODE_SESSION_ID: '', CLAUDECODE: '1' }],
  ['the id of a session that has ended', { CLAUDE_PID: '4194000' }],
])('a terminal that has %s still gets its entry at once', async (_, env) => {
  const { repo } = await committedInSession(env);
  expect(await repo.entriesUnaided()).toHaveLength(1);
});

test('the response that ran git commit joins the entry however late it reaches the disk', async () => {
  const { home, repo } = await installed();
  const session = home.session(repo.path).prompt('Commit it').respond();
  const late = session.response();
  await repo.commit('First', undefined, { CLAUDE_CODE_SESSION_ID: session.id });
  session.respond();
  await repo.commit('Second', undefined, { CLAUDE_CODE_SESSION_ID: session.id });
  expect(responses(await repo.entries())).toEqual([1, 1]);

  session.add(late);

  expect(responses(await repo.entries())).toEqual([2, 1]);
  expect(repo.dayFiles()).toContain('2,002 tokens · $0.030');
});

test('a hook with nothing to do does not start Node', async () => {
  const { home, repo } = await installed();
  home.put('.local/share/worklog/app/bin/worklog', `#!/bin/sh\necho "$@" >>"$HOME/started"\n`);
  home.put('started', '');
  for (const event of ['PostToolUse', 'PostToolUseFailure', 'UserPromptSubmit', 'Stop', 'StopFailure']) {
    expect(await home.hook(event, { session_id: 'quiet', cwd: repo.path })).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
  }
  await repo.commit('Skipped', undefined, { WORKLOG: '0' });
  await home.idle();
  expect(home.read('started')).toBe('');
});

test('a commit whose session has no hooks is written once a view finds its wait over', async () => {
  const { home, repo } = await installed();
  const earlier = new Date(Date.now() - 11 * 60_000).toISOString();
  await repo.commit('Unanswered', undefined, { CLAUDE_CODE_SESSION_ID: 'bare', GIT_COMMITTER_DATE: earlier });

  await repo.ok(['log']);

  await home.idle();
  expect(repo.dayFiles()).toContain('- Unanswered');
});
