import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installed } from '../support/setup.mjs';

const submit = async (home, { id, cwd }, prompt = 'Go on') =>
  JSON.parse((await home.hook('UserPromptSubmit', { session_id: id, cwd, prompt })).stdout || '{}');

test('the timing block is in the request that the real client sends, without the fields that are unknown', async () => {
  const { home, repo } = await installed([], { env: { TZ: 'Asia/Seoul' } });
  const mock = await home.withClaude(() => ({ text: 'Done.', delayMs: 100 }));
  await home.ok(['config', 'WORKLOG_TIMING_CONTEXT', 'true']);

  const { session_id } = await home.claude('First', { cwd: repo.path });
  await home.claude('Second', { cwd: repo.path, flags: ['--resume', session_id] });

  const blocks = mock.turns().map((turn) => turn.match(/\[timing\].*?\[\/timing\]/g).at(-1));
  expect(blocks[0]).toMatch(/^\[timing\]\\ntime=\d{4}-\S+?\+09:00\\n\[\/timing\]$/);
  expect(blocks[1]).toMatch(/\+09:00\\nidle_for=\d+\.\ds\\nlast_turn=\d+\.\ds\\n\[\/timing\]$/);
});

test("after a pause the user sees how long it was; compaction restarts the clock, and an agent's notice is no prompt", async () => {
  const { home, repo } = await installed();
  await home.ok(['config', 'WORKLOG_TIMING_CONTEXT', 'true']);
  const session = home.session(repo.path, { at: Date.now() - 390_200 }).prompt('Go');
  session.respond({ after: 88.2 });

  const answer = await submit(home, session);
  expect(answer.systemMessage).toMatch(/^\[after 5m \d+s\]$/);
  expect(answer.hookSpecificOutput.additionalContext).toMatch(/\nidle_for=3\d\d\.\ds\nlast_turn=88\.2s\n/);
  expect(await submit(home, session, '<task-notification>done</task-notification>')).toEqual({});

  session.add(session.line({ type: 'system', subtype: 'compact_boundary' }, { after: 240 }));
  expect((await submit(home, session)).systemMessage).toMatch(/^\[after 1m \d+s\]$/);

  session.prompt('Fails', { after: 20 }).respond({ model: '<synthetic>', isApiErrorMessage: true, after: 2 });
  expect((await submit(home, session)).hookSpecificOutput.additionalContext).toMatch(
    /idle_for=\d\d\.\ds\nlast_turn=2\.0s/,
  );
});

test('while all of this is off, no hook of a turn starts Node', async () => {
  const { home, repo } = await installed();
  const marker = join(home.path, 'started');
  home.env.NODE_OPTIONS = `--require ${home.put('spy.cjs', `require('fs').writeFileSync(${JSON.stringify(marker)}, '')`)}`;
  const fields = { session_id: 'quiet', cwd: repo.path, prompt: 'Go' };
  for (const event of ['UserPromptSubmit', 'PostToolUse', 'Stop']) await home.hook(event, fields);
  await home.idle();
  expect(existsSync(marker)).toBe(false);

  await home.hook('UserPromptSubmit', fields, { WORKLOG_NUDGE: 'firm' });
  expect(existsSync(marker)).toBe(true);
});

test('a nudge goes to the user and not to the model, --mute silences it, and pace shows the same time', async () => {
  // A zone in which it is about noon, so that the day does not turn during the test.
  const ahead = 12 - new Date().getUTCHours();
  const { home, repo } = await installed([], { env: { TZ: `Etc/GMT${ahead > 0 ? '-' : '+'}${Math.abs(ahead)}` } });
  await home.ok(['config', 'WORKLOG_NUDGE', 'gentle']);
  const worked = (from, to, text) =>
    home
      .session(repo.path, { at: Date.now() - from * 60_000 })
      .prompt(text)
      .respond({ after: (from - to) * 60 });
  const session = worked(35, 1, 'Fix `parse()` in src/import.ts and add a test');

  expect(await submit(home, session)).toEqual({ systemMessage: expect.stringContaining('35m') });
  await home.ok(['pace', '--mute']);
  worked(120, 90, 'ok');
  expect(await submit(home, session)).toEqual({});

  expect(await home.json(['pace'])).toMatchObject({ activeSeconds: 64 * 60, streak: { current: 1 } });
  expect((await home.json(['pace', '--worst']))[0]).toMatchObject({ text: 'ok', score: 1 });
  expect((await home.ok(['pace', '--week'])).stdout).toMatch(/Active time +1h 4m[\s\S]*rough signals/);
});
