import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installedWithNotion, pageText } from '../support/setup.mjs';

async function withOnePage() {
  const { home, repo, notion, database } = await installedWithNotion();
  await repo.commit('Original');
  await repo.entries();
  await home.idle();
  const amend = async (message) => {
    await repo.git(['commit', '-q', '--amend', '-m', message]);
    await repo.entries();
  };
  return { home, repo, notion, database, amend };
}

const titlesIn = (notion) => notion.state.rows().map(({ properties }) => properties.Title);

test('once Notion is switched off an amend stays here, and while excluded so does what was waiting', async () => {
  const { home, repo, notion, amend } = await withOnePage();
  await repo.ok(['config', 'WORKLOG_DEST', 'git']);
  await amend('Private now');
  await repo.commit('Offline', undefined, { WORKLOG_DEST: 'notion', NOTION_API_URL: 'http://127.0.0.1:9' });
  await home.idle();

  await repo.ok(['config', 'WORKLOG_EXCLUDE', 'shop']);

  await repo.ok(['flush']);
  expect(titlesIn(notion)).toEqual(['Original']);
  await repo.ok(['config', '--unset', 'WORKLOG_EXCLUDE']);
  await repo.ok(['flush']);
  expect(titlesIn(notion)).toEqual(['Original', 'Offline']);
});

test('after the ledger was rebuilt, an amend still updates the page', async () => {
  const { home, repo, notion, amend } = await withOnePage();
  rmSync(join(home.data, 'ledger.db'));
  await repo.ok(['flush']);

  await amend('Amended');

  expect(titlesIn(notion)).toEqual(['Amended']);
  expect(pageText(notion.state.blocks(notion.state.rows()[0].id))).toMatch(/^Summary\nAmended\n1 file/);
});

test('a page in a trashed database is made again in the one chosen instead', async () => {
  const { home, repo, notion, database, amend } = await withOnePage();
  notion.state.trash(database);
  await home.install(['--notion-parent', notion.parentPageId]);

  await amend('Amended');

  const { value } = (await repo.json(['config'])).find(({ name }) => name === 'NOTION_DB_ID');
  expect(value).not.toBe(database);
  expect(titlesIn(notion)).toEqual(['Amended']);
});
