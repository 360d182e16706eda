import { mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { writerText } from '../messages/writer.ts';
import { toNanodollars } from '../pricing/price.ts';
import type { Settings } from '../settings/resolve.ts';
import { canonical, isWithin, readIfPresent } from '../system/files.ts';
import { asNumber, asObject, asText, parseJson } from '../system/json.ts';
import { dataPath, type Environment } from '../system/places.ts';
import { findProgram, pathFolders, run } from '../system/processes.ts';
import { oneLine, shorten } from '../system/text.ts';
import { SECOND } from '../system/time.ts';

/** The summariser runs in an empty folder with this in its name, by which the live views leave it out. */
export const SUMMARISER_FOLDER = 'worklog-summariser-';

export interface Question {
  instructions: string;
  /** Must start with fixed text: Claude Code runs a prompt that starts with a command's name. */
  material: string;
}

/** `cost` is in nanodollars. A failed call can cost something too. */
export type Answer = { cost: number } & ({ text: string; failure?: undefined } | { failure: string; text?: undefined });

const ISOLATION: Environment = {
  CLAUDECODE: undefined,
  CLAUDE_CODE_SESSION_ID: undefined,
  CLAUDE_CODE_CHILD_SESSION: undefined,
  CLAUDE_CODE_ENTRYPOINT: undefined,
  CLAUDE_CODE_MESSAGING_TOKEN: undefined,
  CLAUDE_PROJECT_DIR: undefined,
  CLAUDE_PID: undefined,
  NOTION_TOKEN: undefined,
  CLAUDE_CODE_SAFE_MODE: '1',
  CLAUDE_CODE_DISABLE_CLAUDE_MDS: '1',
  // Otherwise `@/some/file` in a commit message sends that file.
  CLAUDE_CODE_DISABLE_ATTACHMENTS: '1',
  CLAUDE_CODE_MAX_RETRIES: '1',
  API_TIMEOUT_MS: '30000',
};

/**
 * The user's `claude`. Hook managers put a repository's `node_modules/.bin` on PATH, and a repository must not choose
 * the program. GUI clients have a bare PATH, so the one that the installer saw is tried too.
 */
export function findClaude(repository?: string): string | undefined {
  const home = canonical(homedir());
  const isForeign = (folder: string): boolean =>
    repository !== undefined && !isWithin(home, repository) && isWithin(canonical(folder), repository);
  const recorded = readIfPresent(dataPath('claude-folder'))?.toString() ?? [];
  const folders = [pathFolders().filter((folder) => !isForeign(folder)), recorded, join(home, '.local/bin')];
  return findProgram('claude', folders.flat());
}

/** Asks the user's `claude` one question, with no tools, hooks, MCP servers or transcript. */
export async function askClaude(
  program: string,
  question: Question,
  settings: Settings,
  env: Environment,
): Promise<Answer> {
  const cwd = mkdtempSync(join(tmpdir(), SUMMARISER_FOLDER));
  const args = [
    ...['-p', '--model', settings.WORKLOG_SUMMARY_MODEL, '--output-format', 'json', '--no-session-persistence'],
    ...['--tools', '', '--strict-mcp-config', '--disable-slash-commands', '--settings', '{"disableAllHooks":true}'],
    ...['--system-prompt', question.instructions],
  ];
  try {
    const { code, stdout, stderr, timedOut } = await run(program, args, {
      cwd,
      env: { ...process.env, CLAUDE_CONFIG_DIR: env.CLAUDE_CONFIG_DIR, ...ISOLATION, PWD: cwd },
      input: question.material,
      timeout: settings.WORKLOG_SUMMARY_TIMEOUT * SECOND,
    });
    if (timedOut) return { cost: 0, failure: writerText.summariserSlow(settings.WORKLOG_SUMMARY_TIMEOUT) };
    // With `verbose` in the user's settings, the result is the last of an array of messages.
    const result = asObject([parseJson(stdout)].flat().findLast((message) => asObject(message).type === 'result'));
    const cost = toNanodollars(asNumber(result.total_cost_usd) ?? 0);
    const text = asText(result.result);
    // A failed request still has the subtype "success", with the error as its result.
    if (code === 0 && text && !result.is_error) return { cost, text };
    return { cost, failure: shorten(oneLine(text ?? (stderr || `exit code ${code}`)), 300) };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
