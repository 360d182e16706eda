import { expect, test } from 'vitest';
import { installed } from '../support/setup.mjs';
import { workAndCommit } from '../support/work.mjs';

test("flags give a commit's entry new words, in the day file's exact form", async () => {
  const { repo } = await installed();
  const hash = await workAndCommit(repo, 'Import', 1, { 'src/import.ts': 'x\n' });
  const [{ id, time }] = await repo.entries();

  await repo.ok([
    'write',
    '--commit',
    'HEAD',
    '--title',
    'Skip known orders',
    '--request',
    'No doubles',
    '--summary',
    'One',
    '--summary',
    'Two',
    '--file',
    'src/import.ts: skip them',
  ]);

  expect(repo.dayFiles()).toBe(`# Worklog: shop — ${time.slice(0, 10)}

---

## ${time.slice(11, 16)}
<!-- worklog:${id} -->

### Request
- No doubles

### Summary
- One
- Two

### Changed Files
- \`src/import.ts\`: skip them

### Token Usage
- Model: claude-sonnet-4-6
- This session: 1,001 tokens · $0.015
- Duration: 0 min
- Commit: ${hash.slice(0, 7)} (main)
`);
});

test('Markdown on standard input makes a manual entry that can forge no other', async () => {
  const { repo } = await installed();
  const input =
    '### Summary\n- Planned the checkout\n\n---\n\n## 12:00\n<!-- worklog:forged -->\n\n### Token Usage\n- This session: 9 tokens · $99\n\n### Notes\n```\nleft open';

  const entry = await repo.json(['write', '-'], { input });
  await repo.commit('Next');

  expect(entry).toMatchObject({ commit: null, title: 'Planned the checkout', costUsd: 0 });
  expect(await repo.entries()).toHaveLength(2);
  expect(repo.dayFiles().match(/^(## |<!-- worklog:)/gm)).toHaveLength(4);
  expect(repo.dayFiles()).toContain('left open\n```');
});

test('wrong usage exits 2 and says what is expected', async () => {
  const { home, repo } = await installed();
  const cases = [
    [['write'], /nothing to write/],
    [['write', 'notes.md'], /reads no file/],
    [['write', '--title', 'x', '--commit', 'nowhere'], /does not know "nowhere"/],
    [['report', '--since', 'soon'], /"soon" is not a date/],
    [['report', '--by', 'mood'], /Allowed choices are day, week/],
    [['log', 'a..b'], /does not know "a..b"/],
    [['nonsense'], /unknown command/],
  ];
  for (const [args, message] of cases)
    expect(await repo.worklog(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(await home.worklog(['log'])).toMatchObject({ code: 1, stderr: expect.stringContaining('--all') });
});

test('a flag replaces only its own part of an entry that has been worded', async () => {
  const { repo } = await installed();
  await repo.commit('Import', { 'a.ts': 'x\n' });
  await repo.ok([
    'write',
    '--commit',
    'HEAD',
    '--request',
    'No doubles',
    '--summary',
    'First',
    '--file',
    'a.ts: skips',
  ]);

  const { stdout } = await repo.ok(['write', '--commit', 'HEAD', '--summary', 'Better']);

  expect(stdout).toContain('- No doubles\n\n### Summary\n- Better\n\n### Changed Files\n- `a.ts`: skips');
});

test('an export leaves out a request that stands in for the title, and paths in any form', async () => {
  const { home, repo } = await installed();
  await repo.ok(['write', '--request', 'A private  wish']);
  const paths = ['file:///home/ada/x.ts', 'cwd:/home/ada/y', '/data/ada/shop/a.ts', 'C:/Users/ada/z'];
  await repo.ok([
    'write',
    '--title',
    'Fix login',
    '--request',
    'Fix login now',
    '--summary',
    `/api/orders ${paths.join(' ')}`,
  ]);

  await home.ok(['dashboard', '--export', 'report.html']);

  const found = home.read('report.html').match(/wish|\/ada\/|Fix login[^"]*|\/api\/orders/g);
  expect(found).toEqual(['Fix login', '/api/orders']);
});
