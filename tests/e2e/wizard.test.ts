import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { expect, test, vi } from 'vitest';
import { PROGRAM } from '../support/machine.mjs';
import { newHome, titles } from '../support/setup.mjs';
import { filesOf } from '../support/snapshot.mjs';
import { sourceRepository } from '../support/source.mjs';

const [ENTER, DOWN, UP, CTRL_C] = ['\r', '\x1b[B', '\x1b[A', '\x03'];

/** Runs a command in a real pseudo-terminal, typing each answer once its question is on the screen. */
async function converse(home, cwd, command, dialogue) {
  const sized = `stty cols 200 rows 50; ${command}`;
  const args = process.platform === 'darwin' ? ['-q', '/dev/null', 'sh', '-c', sized] : ['-qec', sized, '/dev/null'];
  const child = spawn('script', args, { cwd, env: { ...home.env, TERM: 'xterm', SHELL: '/bin/sh' } });
  home.closers.push(() => child.kill());
  const ended = once(child, 'close');
  let raw = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    raw += text;
  });
  let from = 0;
  for (const [question, keys] of dialogue) {
    await vi.waitFor(() => expect(stripVTControlCharacters(raw.slice(from))).toContain(question), { timeout: 30_000 });
    from = raw.length;
    child.stdin.write(keys);
  }
  return { code: (await ended)[0], screen: stripVTControlCharacters(raw) };
}

const install = (flags = '') => `node '${PROGRAM}' install ${flags}`;

test('the wizard asks again after wrong answers, shows its plan, and --reconfigure starts from the answers', async () => {
  const home = newHome();
  const notion = await home.withNotion();
  home.put('.claude/.env', 'OTHER=kept\n');
  const repo = await home.repo();

  const { code, screen } = await converse(home, repo.path, install(), [
    ['Language', ENTER],
    ['Which commits', ENTER],
    ['Where should entries go', DOWN + ENTER],
    ['Notion token', `ntn_wrong${ENTER}`],
    ['refuses the token', `${notion.token}${ENTER}`],
    ['Worklog parent', UP + ENTER],
    ['Link to the Notion page', `not a link${ENTER}`],
    ['Worklog parent', ENTER],
    ['Commit the day files', `y${ENTER}`],
    ['When should entries', DOWN + ENTER],
    ['status line', `y${ENTER}`],
    ['MCP server', `${DOWN} ${ENTER}`],
    ['Go ahead', ENTER],
  ]);

  expect(code).toBe(0);
  expect(screen).toMatch(/holds no Notion id[\s\S]*This will change:[\s\S]*settings\.json/);
  expect(screen).not.toContain(notion.token);
  expect(home.read('.claude/.env')).toBe(`OTHER=kept\nNOTION_TOKEN=${notion.token}\n`);
  const settings = home.read('.claude/settings.json');
  expect(JSON.parse(settings)).toMatchObject({
    env: { WORKLOG_DEST: 'notion', WORKLOG_GIT_TRACK: 'true', WORKLOG_TIMING: 'manual' },
    statusLine: { type: 'command' },
  });
  expect(home.read('.cursor/mcp.json')).toContain('"mcp"');

  const questions = [
    'Language',
    'Which commits',
    'Where should',
    'Keep the current database',
    'Commit the day',
    'When should',
    'status line',
    'MCP server',
    'Go ahead',
  ];
  const again = await converse(
    home,
    repo.path,
    install('--reconfigure'),
    questions.map((question) => [question, ENTER]),
  );
  expect(again.screen).toContain('Using the Notion token from');
  expect(home.read('.claude/settings.json')).toBe(settings);
  expect(home.read('.cursor/mcp.json')).toContain('"mcp"');
});

test('Ctrl-C in the Korean wizard leaves nothing behind', async () => {
  const home = newHome();
  const before = filesOf(home, /^$/);

  const { code, screen } = await converse(home, home.path, install(), [
    ['Language', DOWN + ENTER],
    ['어디에 저장', ENTER],
    ['함께 커밋', CTRL_C],
  ]);

  expect(code).toBe(1);
  expect(screen).toContain('바뀐 것은 없습니다');
  expect(filesOf(home, /^$/)).toEqual(before);
});

test('piped into a shell, the wizard still reads the terminal, skips what flags answer, and offers a backfill', async () => {
  const home = newHome();
  const source = await sourceRepository(home, { packages: true });
  const repo = await home.repo();
  await repo.commit('Older');
  await repo.commit('Latest');
  const flags = `--source '${source.path}' --lang en --scope global --storage git-ignore --timing stop --no-status-line --mcp none`;

  await converse(home, repo.path, `cat '${source.path}/install.sh' | sh -s -- ${flags}`, [
    ['last 30 days', `y${ENTER}`],
    ['Go ahead', ENTER],
  ]);

  expect(titles(await repo.entries())).toEqual(['Older', 'Latest']);
});
