import { join } from 'node:path';
import { parse } from 'dotenv';
import { settingsText } from '../messages/settings.ts';
import { type DecodedText, decodeUnicode } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { readIfPresent, writeAtomically } from '../system/files.ts';
import { claudeHome, type Environment, expandHome } from '../system/places.ts';
import type { Settings, SettingsProject } from './resolve.ts';

export interface Token {
  value: string;
  source: string;
}

export const PROJECT_ENV_FILE = '.claude/.env';

export function userEnvPath(env: Environment = process.env): string {
  return join(claudeHome(env), '.env');
}

/** The Notion token. It is read when needed and never stored; a `.env` that git tracks is ignored. */
export function findToken(settings: Settings, env: Environment, project?: SettingsProject): Token | undefined {
  const fromEnvironment = process.env.NOTION_TOKEN?.trim();
  if (fromEnvironment) return { value: fromEnvironment, source: 'environment' };
  const roots = project?.roots ?? [];
  const inProject = (root: string): string => join(root, PROJECT_ENV_FILE);
  const paths = [...roots.map(inProject), userEnvPath(env)];
  if (settings.AI_WORKLOG_DIR) paths.push(join(expandHome(settings.AI_WORKLOG_DIR), '.env'));
  for (const source of paths) {
    if (roots.some((root) => source === inProject(root) && project?.isTracked(root, PROJECT_ENV_FILE))) continue;
    const value = parse(readEnvFile(source).text).NOTION_TOKEN?.trim();
    if (value) return { value, source };
  }
  return undefined;
}

/** Sets the token in a `.env`, keeping its other lines, and makes the file private. */
export function saveToken(path: string, token: string): void {
  const { text, encode } = readEnvFile(path);
  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  const line = `NOTION_TOKEN=${token}`;
  const existing = /^[ \t]*(export[ \t]+)?NOTION_TOKEN[ \t]*=.*$/gm;
  const gap = text === '' || text.endsWith('\n') ? '' : eol;
  const changed = text.match(existing)
    ? text.replace(existing, (_, word = '') => word + line)
    : text + gap + line + eol;
  writeAtomically(path, encode(parse(text).NOTION_TOKEN === token ? text : changed), { mode: 0o600 });
}

function readEnvFile(path: string): DecodedText {
  const bytes = readIfPresent(path) ?? Buffer.alloc(0);
  const decoded = decodeUnicode(bytes);
  if (decoded) return decoded;
  if (bytes.includes(0)) throw new UserError(settingsText.notText(path));
  // A comment in some code page: the token is ASCII, and Latin-1 carries every other byte through unchanged.
  return { text: bytes.toString('latin1'), encode: (text) => Buffer.from(text, 'latin1') };
}
