import { IS_DUE } from '../entries/due.ts';
import type { Ledger } from '../open.ts';

/** The repositories with an entry that still needs the repository: for its summary, or for its day file. */
export function repositoriesInUse(ledger: Ledger): string[] {
  const from = `(SELECT repo FROM entries WHERE ${IS_DUE} AND revision = 0
    UNION SELECT repo FROM outputs CROSS JOIN entries ON key = entry WHERE stale AND outputs.kind = 'day-file')`;
  return ledger.bulk<[string]>('repo', from).flat();
}

/** Whether any entry of a repository has reached an output, or is ready for Notion and wanted nowhere else. */
export function hasWrittenEntry(ledger: Ledger, repo: string): boolean {
  const sql = `SELECT 1 FROM entries WHERE repo = ? AND (kind != 'commit' OR revision > 0 AND (
      NOT EXISTS (SELECT 1 FROM outputs WHERE entry = key AND kind = 'day-file')
      OR EXISTS (SELECT 1 FROM outputs WHERE entry = key AND (NOT stale OR state ->> 'present'))))
    LIMIT 1`;
  return ledger.value(sql, repo) !== undefined;
}

/** Forgets a repository's entries, so that catching up finds their commits anew if it comes back. */
export function dropEntriesOf(ledger: Ledger, repo: string): void {
  const own = 'SELECT key FROM entries WHERE repo = ?1';
  ledger.transaction(() => {
    const responses = `SELECT key FROM responses WHERE entry IN (${own})`;
    ledger.run(`UPDATE edits SET entry = NULL WHERE response IN (${responses}) AND entry IN (${own})`, repo);
    ledger.run(`UPDATE responses SET entry = NULL WHERE entry IN (${own})`, repo);
    ledger.run('DELETE FROM entries WHERE repo = ?', repo);
    ledger.run('DELETE FROM commits WHERE repo = ?', repo);
    ledger.run('UPDATE trees SET reflog = NULL WHERE repo = ?', repo);
  });
}

export function giveUpDayFiles(ledger: Ledger, repo: string): void {
  ledger.run("DELETE FROM outputs WHERE kind = 'day-file' AND entry IN (SELECT key FROM entries WHERE repo = ?)", repo);
}
