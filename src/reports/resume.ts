import { existsSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import type { Ledger } from '../ledger/open.ts';
import { type SessionStart, sessionStartsOfEntry } from '../ledger/usage/entry-sessions.ts';
import { transcriptOf } from '../ledger/usage/ingest.ts';
import { canonical } from '../system/files.ts';
import { claudeHome } from '../system/places.ts';
import { oneLine, shellQuote } from '../system/text.ts';

/** Each is followed by the session's id. */
const RESUME: Record<string, string> = {
  claude: 'claude --resume ',
  codex: 'codex resume ',
  gemini: 'gemini --resume ',
  opencode: 'opencode --session ',
  copilot: 'copilot --resume=',
  pi: 'pi --session ',
};

/** For each session of an entry that can still be resumed, the shell command that does it. By session id. */
export function resumeCommands(ledger: Ledger, entry: { key: number; repo: string }): Map<string, string> {
  return new Map(
    sessionStartsOfEntry(ledger, entry.key).flatMap((start): [string, string][] => {
      const command = commandFor(start, transcriptOf(ledger, start.session).path, entry.repo);
      return command ? [[start.session, command]] : [];
    }),
  );
}

function commandFor(
  { session, agent, cwd }: SessionStart,
  transcript: string | undefined,
  repo: string,
): string | undefined {
  if (!RESUME[agent] || !/^\w[\w.-]*$/.test(session)) return undefined;
  // Claude Code deletes a transcript after 30 days.
  if (agent === 'claude' && transcript && !existsSync(transcript)) return undefined;
  const folder = [cwd, repo].find((each) => isAbsolute(each) && oneLine(each) === each && existsSync(each));
  const account = agent === 'claude' && transcript ? accountOf(transcript) : '';
  return `${folder ? `cd ${shellQuote(folder)} && ` : ''}${account}${RESUME[agent]}${session}`;
}

/** A transcript lies in `HOME/projects/FOLDER/`. */
function accountOf(transcript: string): string {
  const projects = dirname(dirname(transcript));
  return projects === canonical(`${claudeHome({})}/projects`)
    ? ''
    : `CLAUDE_CONFIG_DIR=${shellQuote(dirname(projects))} `;
}
