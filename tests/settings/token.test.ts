import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { resolveSettings } from '../../src/settings/resolve.ts';
import { findToken, saveToken } from '../../src/settings/token.ts';
import { putInHome } from '../support/ledger.mjs';

const FORMS = [
  ['export and quotes', (token) => `OTHER=1\nexport NOTION_TOKEN="${token}" # mine\n`],
  ['spaces and CRLF', (token) => `OTHER=1\r\nNOTION_TOKEN = '${token}'\r\n`],
  ['a BOM', (token) => `\uFEFFNOTION_TOKEN=${token}\nOTHER=1`],
  ['UTF-16', (token) => Buffer.from(`\uFEFFOTHER=1\r\nNOTION_TOKEN=${token}\r\n`, 'utf16le')],
  ['big-endian UTF-16', (token) => Buffer.from(`OTHER=1\nNOTION_TOKEN=${token}\n`, 'utf16le').swap16()],
  ['a Latin-1 comment', (token) => Buffer.from(`# café\nOTHER=1\nNOTION_TOKEN=${token}\n`, 'latin1')],
];
const token = () => findToken(resolveSettings(process.env), process.env)?.value;

test.each(FORMS)('a .env with %s is read, and a new token keeps its other lines and makes it private', (_, form) => {
  const path = putInHome('.claude/.env', form('ntn_old'));
  expect(token()).toBe('ntn_old');
  expect(process.env.NOTION_TOKEN).toBeUndefined();

  saveToken(path, 'secret_new');

  expect(token()).toBe('secret_new');
  expect(readFileSync(path, 'latin1').replaceAll('\0', '')).toContain('OTHER=1');
  expect(statSync(path).mode & 0o777).toBe(0o600);
});
