import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { liveSession } from '../support/live.mjs';
import { CLAUDE } from '../support/machine.mjs';
import { installed } from '../support/setup.mjs';
import { COST } from '../support/transcript.mjs';

const SOON = { timeout: 30_000, interval: 200 };

test('the real client shows as busy, and is gone once killed', async () => {
  const { home, repo } = await installed();
  const replies = [{ tools: [{ name: 'Glob', input: { pattern: '*' } }] }];
  await home.withClaude(() => replies.shift() ?? new Promise(() => {}));
  const client = spawn(CLAUDE, ['-p', 'Sort the orders'], { cwd: repo.path, env: home.env, stdio: 'ignore' });
  home.closers.unshift(() => client.kill('SIGKILL'));

  await expect
    .poll(() => home.json(['sessions']), SOON)
    .toMatchObject([
      { pid: client.pid, state: 'busy', project: 'shop', task: 'Sort the orders', tokens: { output: 50 } },
    ]);
  client.kill('SIGKILL');
  await once(client, 'exit');

  expect(await home.json(['sessions'])).toEqual([]);
});

test('asking comes first with what it asks for, a failed turn is marked, and a reused pid is left out', async () => {
  const { home, repo } = await installed();
  const failed = home.session(repo.path).prompt('Deploy the shop');
  failed.respond({ model: '<synthetic>', isApiErrorMessage: true });
  const asking = home.session(repo.path, { at: Date.now() - 9000 }).prompt('Clean up the build folder');
  asking.prompt('Yes, go ahead', { after: 1 });
  const tools = [{ name: 'Bash', input: { command: 'rm -r build' } }];
  asking.respond({ tools, usage: { cache_read_input_tokens: 159_999 } });
  liveSession(home, failed, { status: 'idle' });
  liveSession(home, asking, {
    status: 'waiting',
    waitingFor: 'permission prompt',
    statusUpdatedAt: Date.now() - 60_000,
  });
  liveSession(home, home.session(repo.path), { status: 'busy', startedAt: Date.now() - 3_600_000 });
  liveSession(home, home.session('/tmp/worklog-summariser-x'), { status: 'busy' });
  home.put('.claude/sessions/1.json', '{"half');

  const sessions = await home.json(['sessions']);

  expect(sessions).toMatchObject([
    {
      ...{ sessionId: asking.id, state: 'asking', branch: 'main', task: 'Clean up the build folder' },
      ...{ asking: 'permission prompt · Bash: rm -r build', context: { percent: 80 } },
    },
    { sessionId: failed.id, state: 'idle', lastTurnFailed: true, costUsd: 0 },
  ]);
  expect(sessions[0].secondsInState).toBeGreaterThanOrEqual(60);
  expect(sessions[0].costUsd).toBeCloseTo(COST + 159_999 * 0.3e-6, 9);
  expect((await home.ok(['sessions'])).stdout).toMatch(/^1 asking · 0 busy · 1 idle\n[\s\S]*last turn failed/);
});

test('--explain sends at most 4 KiB, masked, two calls at a time, and not again for the same activity', async () => {
  const { home, repo } = await installed();
  const calls = { running: 0, most: 0, sent: [] };
  await home.withClaude(undefined, async ({ messages }) => {
    calls.most = Math.max(calls.most, ++calls.running);
    calls.sent.push([messages[0].content].flat().at(-1));
    await new Promise((resolve) => setTimeout(resolve, 1000));
    calls.running--;
    return 'It sorts orders.';
  });
  for (let count = 0; count < 3; count++) {
    const session = home.session(repo.path);
    for (let step = 0; step < 30; step++)
      session.prompt(`postgres://app:hunter2hunter2@db/shop ${'주문 '.repeat(200)}`);
    liveSession(home, session, { status: 'busy' });
  }

  for (const _ of ['first', 'cached']) {
    const sessions = await home.json(['sessions', '--explain']);
    expect(sessions.map(({ explanation }) => explanation)).toEqual(Array(3).fill('It sorts orders.'));
  }

  expect(calls.sent).toHaveLength(3);
  expect(calls.most).toBeLessThanOrEqual(2);
  for (const sent of calls.sent.map((each) => each.text ?? each)) {
    expect(sent).toContain('주문');
    expect(sent).not.toContain('hunter2');
    expect(Buffer.byteLength(sent)).toBeLessThanOrEqual(4096);
  }
});

test('--watch follows a change, and --bell rings when a session starts asking', async () => {
  const { home, repo } = await installed();
  const update = liveSession(home, home.session(repo.path), { status: 'busy' });
  const watcher = spawn(home.launcher, ['sessions', '--watch', '--bell', '--json'], { env: home.env, cwd: home.path });
  home.closers.push(() => watcher.kill());
  const states = [];
  watcher.stdout.on('data', (line) => states.push(/"state":"(\w+)"/.exec(line)?.[1]));
  await expect.poll(() => states, SOON).toContain('busy');

  update({ status: 'waiting' });

  expect(String((await once(watcher.stderr, 'data'))[0])).toBe('\x07');
  await expect.poll(() => states, SOON).toContain('asking');
});

test("a slash command that began work is the task, and what is asked is a subagent's first open call", async () => {
  const { home } = await installed();
  const call = (id, name, input) => ({ type: 'tool_use', id, name, input });
  const session = home
    .session(home.path, { at: Date.now() - 9000 })
    .prompt('Explain the cart')
    .respond({ after: 1 });
  session.prompt('<command-name>/fix</command-name><command-args>the login</command-args>', { after: 1 });
  session.respond({ after: 1 }).prompt("Yes, let's do that", { after: 1 });
  session.respond({ content: [call('a', 'Agent', { description: 'Release' })] });
  const calls = ['pwd', 'git push', 'ls'].map((command, index) => call(`toolu_${index + 1}`, 'Bash', { command }));
  session.subagent().prompt('Go').respond({ content: calls }).result();
  liveSession(home, session, { status: 'waiting', waitingFor: 'permission prompt' });

  expect(await home.json(['sessions'])).toMatchObject([
    { task: '/fix the login', asking: 'permission prompt · Bash: git push' },
  ]);
});
