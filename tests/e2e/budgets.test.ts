import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installed } from '../support/setup.mjs';

const spend = (session, dollars) =>
  session.respond({ model: 'claude-haiku-4-5', usage: { input_tokens: dollars * 1e6, output_tokens: 0 } });

async function submit(home, { id, cwd }, prompt = 'Go on') {
  const { code, stdout } = await home.hook('UserPromptSubmit', { session_id: id, cwd, prompt });
  expect(code).toBe(0);
  return JSON.parse(stdout || '{}');
}

test('the user is told once each at 50, 80 and 100%, and a budget set in a project counts that project', async () => {
  const { home, repo } = await installed();
  await repo.ok(['config', '--local', 'WORKLOG_BUDGET_WEEKLY', '10']);
  const [session, elsewhere] = [home.session(repo.path), home.session((await home.repo('other')).path)];
  spend(elsewhere, 100);

  const told = [];
  for (const dollars of [4, 1, 1, 2, 2, 5]) told.push((await submit(home, spend(session, dollars))).systemMessage);

  const at = (percent) => `Weekly budget (shop): ${percent}% reached ($${percent / 10}.00 of $10.00).`;
  expect(told).toEqual([undefined, at(50), undefined, at(80), at(100), undefined]);
  expect(await submit(home, elsewhere)).toEqual({});
  expect((await repo.json(['report'])).budgets).toMatchObject([{ period: 'weekly', spentUsd: 15, share: 1.5 }]);
});

test('with WORKLOG_BUDGET_STOP a prompt over budget never reaches the API, until the budget is raised', async () => {
  const { home, repo } = await installed();
  const mock = await home.withClaude();
  await home.ok(['config', 'WORKLOG_BUDGET_DAILY', '5']);
  await home.ok(['config', 'WORKLOG_BUDGET_STOP', 'true']);
  spend(home.session(repo.path), 5);

  const blocked = await home.claude('Spend more', { cwd: repo.path });
  expect(mock.turns()).toEqual([]);
  expect(blocked.result).toMatch(/Daily budget is spent: \$5.00 of \$5.00.*WORKLOG_BUDGET_DAILY/);

  await home.ok(['config', 'WORKLOG_BUDGET_DAILY', '50']);
  await home.claude('Spend more', { cwd: repo.path });
  expect(mock.turns()).toHaveLength(1);
});

test('a session budget stops only that session, and neither the way out nor a fault of ours is blocked', async () => {
  const { home, repo } = await installed();
  await home.ok(['config', 'WORKLOG_BUDGET_SESSION', '1']);
  await home.ok(['config', 'WORKLOG_BUDGET_STOP', 'true']);
  const session = spend(home.session(repo.path), 2);

  expect((await submit(home, session)).decision).toBe('block');
  expect((await submit(home, home.session(repo.path))).decision).toBeUndefined();
  expect((await submit(home, session, '/worklog-config WORKLOG_BUDGET_SESSION 9')).decision).toBeUndefined();
  home.env.WORKLOG_HOME = join(home.path, 'a-file');
  writeFileSync(home.env.WORKLOG_HOME, '');
  expect(await submit(home, session)).toEqual({});
});

test("a budget set where the session started counts that project wherever it goes, and a print run's notice is extra", async () => {
  const { home, repo } = await installed();
  const nested = await home.repo('shop/web/vendor');
  repo.put('web/.claude/settings.local.json', { env: { WORKLOG_BUDGET_DAILY: '10' } });
  spend(home.session((await home.repo('other')).path), 100);
  const { id } = spend(home.session(repo.path), 5);
  const told = async (CLAUDE_CODE_ENTRYPOINT) => {
    const env = { CLAUDE_PROJECT_DIR: join(repo.path, 'web'), WORKLOG_BUDGET_DAILY: '10', CLAUDE_CODE_ENTRYPOINT };
    return (await home.hook('UserPromptSubmit', { session_id: id, cwd: nested.path, prompt: 'Go' }, env)).stdout;
  };

  const half = expect.stringContaining('Daily budget (shop): 50% reached');
  expect([await told('sdk-cli'), await told('cli'), await told('cli')]).toEqual([half, half, '']);
});
