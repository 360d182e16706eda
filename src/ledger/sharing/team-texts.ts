import { IS_DUE } from '../entries/due.ts';
import { indexForSearch, type Rendered } from '../entries/entries.ts';
import type { Ledger } from '../open.ts';

/** Whose an entry of a team ledger is. */
export interface Writer {
  author: string;
  machine: string;
}

export function writerOf(team: Ledger, key: number): Writer | undefined {
  return team.get('SELECT author, machine FROM shared_records WHERE key = ?', key);
}

/** By the entries' keys. */
export function writersOfEntries(team: Ledger): Map<number, Writer> {
  const rows = team.bulk<[number, string, string]>('key, author, machine', 'shared_records');
  return new Map(rows.map(([key, author, machine]) => [key, { author, machine }]));
}

/** The entries that lack their text. `seconds` is null where another writer has counted some of the usage. */
export function entriesLackingText(
  team: Ledger,
  limit: number,
): { key: number; seconds: number | null; author: string }[] {
  const isReduced = 'EXISTS (SELECT 1 FROM shared_usage WHERE record = shared_records.key AND isReduced)';
  return team.all(
    `SELECT key, iif(${isReduced}, NULL, seconds) AS seconds, author FROM entries INDEXED BY entries_due CROSS JOIN shared_records USING (key)
     WHERE ${IS_DUE} AND revision > 0 LIMIT ?`,
    limit,
  );
}

/** The entries of a repository whose commit has not been seen here yet. */
export function entriesLackingCommit(team: Ledger, repo: string): [key: number, hash: string][] {
  const from = `entries CROSS JOIN entry_texts ON entry = key WHERE repo = ? AND hash IS NOT NULL AND details ->> 'subject' = ''`;
  return team.bulk('key, hash', from, repo);
}

/** Adds what the commit itself says. The search for the entry's work starts anew with that. */
export function addCommitDetails(team: Ledger, key: number, details: object): void {
  team.run('UPDATE entry_texts SET details = json_patch(details, ?) WHERE entry = ?', JSON.stringify(details), key);
  team.run('UPDATE entries SET dirty = 1, revision = revision + sign(revision) WHERE key = ?', key);
  team.run('UPDATE traces SET searched = NULL WHERE entry = ?', key);
}

export function setTexts(team: Ledger, texts: (Rendered & { key: number; author: string })[]): void {
  for (const { key, title, markdown, figures } of texts) {
    const sql = 'UPDATE entry_texts SET (title, markdown, figures) = (?, ?, ?) WHERE entry = ?';
    team.run(sql, title, markdown, JSON.stringify(figures), key);
    team.run('UPDATE entries SET dirty = 0 WHERE key = ?', key);
  }
  indexForSearch(
    team,
    texts.map(({ key, title, markdown, author }) => [key, [title, markdown, author].join('\n')]),
  );
}

export function countTeamRecords(team: Ledger): number {
  return team.value<number>('SELECT total(commits) FROM shared_commits') ?? 0;
}

export function firstCommitDay(team: Ledger): number | undefined {
  return team.value<number>('SELECT min(day) FROM shared_commits');
}
