import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@notionhq/client';
import iconv from 'iconv-lite';
import { expect, test, vi } from 'vitest';
import { ENGLISH_DAY, KOREAN_DAY } from '../support/day-files.mjs';
import { installedWithNotion, newHome, pageText } from '../support/setup.mjs';

const [KOREAN, ENGLISH] = ['.worklogs/2026-05-11.md', '.worklogs/2026-05-12.md'];

function withDays(repo) {
  repo.put(KOREAN, KOREAN_DAY);
  repo.put(ENGLISH, ENGLISH_DAY);
  return repo;
}

const figures = ({ properties: { Title, DateTime, Tokens, Cost, Duration, Model } }) => [
  DateTime.slice(5, 16),
  Title,
  Tokens,
  Cost,
  Duration,
  Model,
];

test('a preview changes nothing, and --all makes one page of each section with all its text', async () => {
  const { repo, notion } = await installedWithNotion();
  withDays(repo);
  expect((await repo.ok(['migrate', '--delete-after'])).stdout).toContain('2026-05-11: 3 to send, 0 already in Notion');
  expect(notion.state.rows()).toEqual([]);

  expect((await repo.ok(['migrate', '--all'])).stderr).toMatch(/Sending \d\/5, about .* left/);

  expect(notion.state.rows().map(figures)).toEqual([
    ['05-11T08:15', '똠얌 쿠폰이 두 번 적용되는 문제', 2_310_400, 1.75, 72, 'claude-opus-4-6'],
    ['05-11T08:15', '2026-05-11 08:15', null, null, null, null],
    ['05-11T10:20', '문구 정리', null, null, null, null],
    [
      '05-12T13:45',
      '`load` returns Promise<string>; costs $1.089 and $2, see [the guide](../guide.md)',
      41_200,
      0.512,
      null,
      'claude-sonnet-4-6',
    ],
    ['05-12T18:00', '2026-05-12 18:00', null, null, null, null],
  ]);
  const text = notion.state
    .rows()
    .map(({ blocks }) => pageText(blocks))
    .join('\n');
  for (const part of [
    '(2~4개, 6~8개)',
    'coupon/__init__.py',
    '$8.10',
    '## 22:22 is in a fence',
    '10:20 (2)',
    'Promise<string>; costs $1.089 and $2, see the guide (../guide.md)',
    'Only a note.',
  ]) {
    expect(text).toContain(part);
  }
});

test('migrating twice, or from a second clone with an empty ledger and another name, adds nothing', async () => {
  const { home, repo, notion, database } = await installedWithNotion('both', { queryLagMs: 1500 });
  await withDays(repo).commit('Ours');
  await repo.entries();
  const second = newHome({ env: { NOTION_API_URL: notion.url, NOTION_TOKEN: notion.token, NOTION_DB_ID: database } });
  const clone = await second.repo('shop-again');
  await home.run('cp', ['-R', join(repo.path, '.worklogs'), clone.path]);

  await repo.ok(['migrate', '--all']);

  expect(await clone.json(['migrate', '--all'])).toMatchObject({ sent: 0 });
  expect(await repo.json(['migrate', '--all'])).toMatchObject({ sent: 0 });
  expect(notion.state.rows()).toHaveLength(6);
});

test('an older row and a line in .migrated each answer for one entry, and neither is enough to delete a file', async () => {
  const { repo, notion, database } = await installedWithNotion('both', { queryLagMs: 0 });
  const properties = {
    Title: { title: [{ text: { content: 'Anything' } }] },
    DateTime: { date: { start: '2026-05-11T08:15:42Z' } },
    Project: { select: { name: 'shop' } },
  };
  await new Client({ auth: notion.token, baseUrl: notion.url }).pages.create({
    parent: { database_id: database },
    properties,
  });
  withDays(repo).put('.worklogs/.migrated', '2026-05-12|18:00|2026-05-12 18:00\r\n');

  const { code, stderr } = await repo.worklog(['migrate', '--all', '--delete-after']);
  await repo.ok(['migrate', '--all']);

  expect(
    notion.state
      .rows()
      .slice(1)
      .map((row) => figures(row)[0]),
  ).toEqual(['05-11T08:15', '05-11T10:20', '05-12T13:45']);
  expect([code, stderr.match(/Kept /g).length]).toEqual([1, 2]);
  expect(repo.dayFiles()).toBe(`${KOREAN_DAY}\n${ENGLISH_DAY}`);
});

test('a file saved with a BOM, CRLF, UTF-16, CP949, trailing spaces or no header gives the same pages', async () => {
  const { repo, notion } = await installedWithNotion();
  const forms = [
    KOREAN_DAY,
    `\uFEFF${KOREAN_DAY}`,
    KOREAN_DAY.replaceAll('\n', '\r\n'),
    Buffer.from(`\uFEFF${KOREAN_DAY}`, 'utf16le'),
    Buffer.from(KOREAN_DAY, 'utf16le').swap16(),
    iconv.encode(KOREAN_DAY, 'cp949'),
    KOREAN_DAY.replaceAll('\n', '  \n'),
    KOREAN_DAY.slice(KOREAN_DAY.indexOf('## ')),
  ];
  for (const [index, form] of forms.entries()) repo.put(`.worklogs/2026-06-0${index + 1}.md`, form);

  await repo.ok(['migrate', '--all']);

  const pages = notion.state.rows().map((row) => JSON.stringify([figures(row), row.blocks]).replace(/06-0\d/g, ''));
  expect(pages).toEqual(forms.flatMap(() => pages.slice(0, 3)));
});

test('--delete-after deletes what is confirmed, and names and keeps what is not', async () => {
  const { repo, notion } = await installedWithNotion();
  withDays(repo).put(ENGLISH, ENGLISH_DAY.replace('---', 'A stray thought'));
  repo.put('.worklogs/2026-05-13.md', Buffer.from('## 09:00\n\nCaf\xe9 \x97 ok\n', 'latin1'));

  const { code, stderr } = await repo.worklog(['migrate', '--all', '--delete-after', '--set-mode', 'notion-only']);

  expect(code).toBe(1);
  expect(stderr).toContain('2026-05-12.md has text outside any entry, from line 3');
  expect(stderr).toContain('2026-05-13.md is not UTF-8, UTF-16 or CP949');
  expect([KOREAN, ENGLISH].map((file) => existsSync(join(repo.path, file)))).toEqual([false, true]);
  expect(notion.state.rows()).toHaveLength(5);
  expect((await repo.json(['config', 'WORKLOG_DEST'])).value).toBe('notion');
  expect(await repo.json(['log', '--until', '2026-05-11'])).toHaveLength(3);
});

test('a killed migration goes on where it stopped, obeys the rate limit, and then sets the mode', async () => {
  const { home, repo, notion } = await installedWithNotion();
  notion.fail({ method: 'POST', path: '/v1/pages', skip: 1, mode: 'commit-hang' });
  const killed = withDays(repo).worklog(['migrate', '--all', '--date', '2026-05-11']);
  await vi.waitUntil(() => notion.requests.some(({ fault }) => fault), { timeout: 30_000, interval: 10 });
  home.killWriters();
  await killed;
  notion.state.rateLimit = { requests: 6, windowMs: 1000 };

  await repo.ok(['migrate', '--all', '--set-mode', 'notion-only']);

  expect(notion.state.rows()).toHaveLength(5);
  for (const [index, { status, at }] of notion.requests.entries()) {
    if (status === 429) expect(notion.requests[index + 1].at - at).toBeGreaterThan(900);
  }
  expect((await repo.json(['config', 'WORKLOG_DEST'])).value).toBe('notion-only');
});

test('a section that takes the place of a migrated one gets a page of its own, and an edit updates that', async () => {
  const { repo, notion } = await installedWithNotion();
  const migrate = (text, ...flags) => {
    repo.put(ENGLISH, `## 10:00\n\n### Request\n${text}\n`);
    return repo.ok(['migrate', '--all', '--date', '2026-05', ...flags]);
  };
  await migrate('- The only copy', '--delete-after');

  await migrate('- Another\n- with\n- three lines');
  await migrate('- Another\n- with\n- three rows');

  expect(notion.state.rows().map(({ id }) => pageText(notion.state.blocks(id)))).toEqual([
    'Request\nThe only copy',
    'Request\nAnother\nwith\nthree rows',
  ]);
});
