import type { Entry } from '../entries/entry.ts';
import { selectEntries } from '../entries/select.ts';
import type { Ledger } from '../open.ts';

// What the ledger knows for the attribution rule. There can be many rows, so they are arrays.

export type ResponseRow = [
  session: string,
  key: number,
  time: number,
  turn: number,
  cwd: string,
  usesShell: number,
  entry: number | null,
];

export type EditRow = [
  session: string,
  response: number,
  time: number,
  turn: number,
  cwd: string,
  path: string,
  offset: number,
  transcript: number | null,
  entry: number | null,
];

export type CallRow = [
  session: string,
  time: number,
  hash: string,
  subject: string,
  branch: string | null,
  amends: number,
  endedBy: number | null,
];

export interface StoredAssignment {
  session: string;
  after: number;
  until: number;
  commit: number | null;
}

const LISTED = '(SELECT value FROM json_each(?1))';

/** The entries that can hold responses, from this time on. */
export function entriesFrom(ledger: Ledger, time: number): Entry[] {
  return selectEntries(ledger, "cutoff >= ? AND kind != 'file' ORDER BY cutoff, key", time);
}

/** The keys and times of the entries from this time on that have a `touched` or `nearby` link. */
export function provisionalFrom(ledger: Ledger, time: number): [key: number, cutoff: number][] {
  const from = "entries CROSS JOIN links ON entry = key WHERE cutoff >= ? AND evidence IN ('touched', 'nearby')";
  return ledger.bulk('key, cutoff', from, time);
}

export function formerHashesFrom(ledger: Ledger, time: number): [entry: number, hash: string][] {
  return ledger.bulk(
    'key, former_commits.hash',
    'entries CROSS JOIN former_commits ON entry = key WHERE cutoff >= ?',
    time,
  );
}

export function sessionsActiveFrom(ledger: Ledger, time: number): string[] {
  return ledger
    .bulk<[string]>('session', '(SELECT DISTINCT +session AS session FROM responses WHERE time >= ?)', time)
    .flat();
}

/**
 * The responses of these sessions that are free to move: those in no entry or in an open one, and those that followed
 * their entry's commit, if that was made from `since` on.
 */
export function freeResponses(ledger: Ledger, sessions: string[], open: number[], since: number): ResponseRow[] {
  return ledger.bulk(
    `session, responses.key, responses.time, turn, cwd, instr(blocks, '"terminal"') OR instr(blocks, '"build and test"'), entry`,
    `responses LEFT JOIN entries ON entries.key = entry WHERE session IN ${LISTED} AND (entry IS NULL OR (
       responses.time > keptUntil AND keptUntil < cutoff
       AND (entries.key IN (SELECT value FROM json_each(?2)) OR (responses.time > cutoff AND cutoff >= ?3))))`,
    ...[JSON.stringify(sessions), JSON.stringify(open), since],
  );
}

/** An edit from format 1 counts only until it has been read again. */
export function editsOfSessions(ledger: Ledger, sessions: string[]): EditRow[] {
  return ledger.bulk(
    'session, key, time, turn, cwd, path, offset, transcript, edits.entry',
    `responses CROSS JOIN edits ON response = key WHERE session IN ${LISTED} AND (offset >= 0
       OR NOT EXISTS (SELECT 1 FROM edits AS again WHERE response = key AND path = edits.path AND offset >= 0))`,
    JSON.stringify(sessions),
  );
}

/** Calls from before a session's own first response are copies, out of the session that it resumed. */
export function callsOfSessions(ledger: Ledger, sessions: string[]): CallRow[] {
  return ledger.bulk(
    `session, time, hash, subject, branch, amends,
     (SELECT min(time) FROM responses WHERE session = commit_calls.session AND time > commit_calls.time)`,
    `commit_calls WHERE session IN ${LISTED}
       AND time >= (SELECT min(started, turn) FROM responses WHERE session = commit_calls.session ORDER BY time LIMIT 1)`,
    JSON.stringify(sessions),
  );
}

export function promptTimesOfSessions(ledger: Ledger, sessions: string[]): [session: string, time: number][] {
  return ledger.bulk('session, time', `prompts WHERE session IN ${LISTED}`, JSON.stringify(sessions));
}

/** The key of the response that a row of `pins` stands for. */
export const PINNED_RESPONSE =
  '(SELECT key FROM responses WHERE session = pins.session AND time <= pins.time ORDER BY time DESC LIMIT 1)';

/** For each response that wrote an entry's text, that entry. */
export function pinnedResponses(ledger: Ledger, sessions: string[]): Map<number, number> {
  return new Map(
    ledger.bulk<[number, number]>(
      `${PINNED_RESPONSE}, entry`,
      `pins WHERE session IN ${LISTED}`,
      JSON.stringify(sessions),
    ),
  );
}

/** Oldest first. */
export function storedAssignments(ledger: Ledger): StoredAssignment[] {
  return ledger.all('SELECT session, after, until, entry AS "commit" FROM assignments ORDER BY key');
}

export function transcriptWithKey(ledger: Ledger, key: number): { agent: string; path: string } | undefined {
  return ledger.get('SELECT agent, path FROM transcripts WHERE key = ?', key);
}

/** The folders that each session with a commit call has worked in. */
export function foldersOfCommitters(ledger: Ledger): [session: string, cwd: string][] {
  const from = '(SELECT DISTINCT session, cwd FROM responses WHERE session IN (SELECT session FROM commit_calls))';
  return ledger.bulk('session, cwd', from);
}

export function firstCommitCallTime(ledger: Ledger): number | undefined {
  return ledger.value('SELECT min(time) FROM commit_calls');
}

/** The files that a session edited in responses that are in no entry, each with its last such edit. */
export function editsInNoCommit(ledger: Ledger, session: string): [path: string, time: number, cwd: string][] {
  const from = `(SELECT path, max(time) AS time, cwd FROM responses CROSS JOIN edits ON response = key
    WHERE session = ? AND +responses.entry IS NULL GROUP BY path)`;
  return ledger.bulk('path, time, cwd', from, session);
}
