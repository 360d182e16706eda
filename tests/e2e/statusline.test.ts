import { expect, test } from 'vitest';
import { widthOf } from '../../src/system/terminal.ts';
import { installed, newHome } from '../support/setup.mjs';
import { work, workAndCommit } from '../support/work.mjs';

const inHours = (hours) => Date.now() / 1000 + hours * 3600 + 50;

async function line(home, input, { columns, args = [] } = {}) {
  const env = { NO_COLOR: '1', COLUMNS: columns };
  const { stdout } = await home.ok(['statusline', ...args], { input: JSON.stringify(input), env });
  await home.idle();
  return stdout.replace(/\n$/, '');
}

test('it answers at once without a cache, then shows the cost since the last commit, and fits the width', async () => {
  const { home, repo } = await installed();
  await workAndCommit(repo, 'Work', 10);
  await repo.entries();
  const session = work(repo, ['next.txt'], 4);
  repo.put('next.txt', 'changed');
  await home.ok(['config', 'WORKLOG_BUDGET_DAILY', '0.42']);
  const input = {
    ...{ session_id: session.id, transcript_path: session.path, workspace: { current_dir: repo.path } },
    model: { display_name: 'Sonnet 4.6' },
    context_window: { used_percentage: 41.6 },
    cost: { total_api_duration_ms: 250, total_duration_ms: 1000 },
    rate_limits: {
      five_hour: { used_percentage: 23, resets_at: inHours(2) },
      seven_day: { used_percentage: 61, resets_at: inHours(72) },
    },
  };

  expect(await line(home, input)).toBe('Sonnet 4.6 │ shop │ ctx 42% │ 5h 23% ↻2h │ 7d 61% ↻3d');
  expect(await line(home, input, { columns: '200' })).toMatch(
    /^Sonnet 4.6 │ shop │ main \*1 │ \$0.060 since commit │ \$0.21 today │ ctx 42% │ 5h 23% \S+ │ 7d 61% ↻3d │ \d+s ago$/,
  );
  expect(widthOf(await line(home, input))).toBeLessThanOrEqual(80);
  expect(await line(home, input, { columns: '30' })).toBe('$0.060 since commit │ ctx 42%');
  expect(await line(home, input, { args: ['--segments', 'api,budget,active,energy'] })).toMatch(
    /^API 25% │ budget 50% │ 0s\/4h │ energy \d+$/,
  );
});

test.each(['', 'not json', '[1]', '{"model":7,"context_window":{"used_percentage":null}}'])(
  'the input %j gives an empty line and exit 0',
  async (input) => {
    expect(await newHome().worklog(['statusline'], { input })).toEqual({ code: 0, stdout: '\n', stderr: '' });
  },
);

test('another status line is replaced only when asked, and the uninstall brings it back', async () => {
  const home = newHome();
  const statusLine = { type: 'command', command: 'mine' };
  const current = () => JSON.parse(home.read('.claude/settings.json')).statusLine;
  home.put('.claude/settings.json', { statusLine });
  await home.install();
  expect(current()).toEqual(statusLine);

  await home.install(['--status-line']);
  const shown = await home.run('sh', ['-c', current().command], { input: '{"model":{"id":"opus"}}' });
  expect(shown.stdout).toContain('opus');
  await home.ok(['uninstall', '--yes']);
  expect(current()).toEqual(statusLine);
});
