import type { Ledger } from '../open.ts';
import type { Entry, Figures, NewEntry, Summary } from './entry.ts';

const COLUMNS = [
  'id',
  'kind',
  'repo',
  'tree',
  'project',
  'branch',
  'hash',
  'time',
  'offset',
  'floor',
  'cutoff',
  'added',
  'removed',
] as const;
const INSERT_ENTRY = `INSERT INTO entries (${COLUMNS.join()}, claiming, wanted) VALUES (${COLUMNS.map(() => '?').join()}, ?, ?)`;

/** Stores an entry, which from now on waits for its responses and its words. Returns its key. */
export function addEntry(ledger: Ledger, entry: NewEntry): number {
  return ledger.transaction(() => {
    const own = Number(entry.kind !== 'file');
    ledger.run("DELETE FROM entries WHERE id = ? AND repo = ? AND kind = 'file'", entry.id, entry.repo);
    const key = ledger.insert(INSERT_ENTRY, ...COLUMNS.map((column) => entry[column]), own, own) as number;
    ledger.run('INSERT INTO entry_texts (entry, details) VALUES (?, ?)', key, JSON.stringify(entry.details));
    return key;
  });
}

/** Makes an entry stand for an amended commit: it is attributed again, and needs a new summary. */
export function amendEntry(ledger: Ledger, key: number, amended: NewEntry): void {
  ledger.run(
    `UPDATE entries SET (hash, cutoff, added, removed) = (?, max(cutoff, ?), ?, ?),
       seen = NULL, claiming = 1, wanted = 1, dirty = 1, hold = NULL WHERE key = ?`,
    ...[amended.hash, amended.cutoff, amended.added, amended.removed, key],
  );
  setDetails(ledger, key, amended.details);
}

/** Lets the entries of a rewritten commit name the commit that took its place. */
export function followCommit(ledger: Ledger, repo: string, from: string, to: string): void {
  const sql = "UPDATE entries SET hash = ?1, dirty = 1 WHERE hash = ?2 AND +repo = ?3 AND kind = 'commit' AND ?1 != ?2";
  if (ledger.run(sql, to, from, repo) > 0) markHandled(ledger, repo, to);
}

/** This entry counts all the lines of its commit, so the others that name the commit count none. */
export function takeOverLines(ledger: Ledger, repo: string, hash: string, key: number): void {
  ledger.run('UPDATE entries SET added = 0, removed = 0 WHERE hash = ? AND +repo = ? AND key != ?', hash, repo, key);
}

export function setCommit(ledger: Ledger, key: number, hash: string): void {
  ledger.run('UPDATE entries SET hash = ?, dirty = 1 WHERE key = ?', hash, key);
}

export function setDetails(ledger: Ledger, key: number, details: Entry['details']): void {
  ledger.run('UPDATE entry_texts SET details = ? WHERE entry = ?', JSON.stringify(details), key);
}

export function awaitSession(ledger: Ledger, key: number, session: string | null): void {
  ledger.run('UPDATE entries SET hold = ? WHERE key = ?', session, key);
}

export function requestSummary(ledger: Ledger, key: number): void {
  ledger.run('UPDATE entries SET wanted = 1 WHERE key = ?', key);
}

export function setSummary(ledger: Ledger, key: number, words: Summary): void {
  ledger.transaction(() => {
    ledger.run('UPDATE entry_texts SET words = ? WHERE entry = ?', JSON.stringify(words), key);
    ledger.run('UPDATE entries SET wanted = 0, hold = NULL, dirty = 1 WHERE key = ?', key);
  });
}

/** Changes an entry's words, unless someone else has meanwhile. */
export function replaceSummary(ledger: Ledger, key: number, from: Summary, to: Summary): void {
  const sql = 'UPDATE entry_texts SET words = ? WHERE entry = ? AND words = ?';
  if (ledger.run(sql, JSON.stringify(to), key, JSON.stringify(from)) > 0)
    ledger.run('UPDATE entries SET dirty = 1 WHERE key = ?', key);
}

export interface Rendered {
  title: string;
  markdown: string;
  figures: Figures;
}

/** Stores an entry's finished text. If that has changed, its outputs become stale. */
export function setRendered(ledger: Ledger, key: number, rendered: Rendered): void {
  setAllRendered(ledger, [[key, rendered]]);
}

export function setAllRendered(ledger: Ledger, all: [key: number, Rendered][]): void {
  const sql = 'UPDATE entry_texts SET (title, markdown) = (?1, ?2) WHERE entry = ?3 AND (title, markdown) != (?1, ?2)';
  const texts: [number, string][] = [];
  for (const [key, { title, markdown, figures }] of all) {
    const changed = ledger.run(sql, title, markdown, key);
    ledger.run('UPDATE entry_texts SET figures = ? WHERE entry = ?', JSON.stringify(figures), key);
    ledger.run('UPDATE entries SET dirty = 0, revision = revision + ? WHERE key = ?', changed, key);
    if (!changed) continue;
    ledger.run('UPDATE outputs SET stale = 1 WHERE entry = ?', key);
    texts.push([key, `${title}\n${markdown}`]);
  }
  indexForSearch(ledger, texts);
}

/** The search index is written out after every statement, so it gets all the texts in one. */
export function indexForSearch(ledger: Ledger, texts: [key: number, text: string][]): void {
  if (texts.length === 0) return;
  ledger.run(
    'INSERT OR REPLACE INTO entry_search (rowid, text) SELECT value ->> 0, value ->> 1 FROM json_each(?) ORDER BY 1',
    JSON.stringify(texts.map(([key, text]) => [key, searchable(text).toWellFormed()])),
  );
}

/** The form in which text is stored for searching, and searched for. */
export function searchable(text: string): string {
  return text.normalize().toLowerCase();
}

export function markHandled(ledger: Ledger, repo: string, hash: string): void {
  ledger.run('INSERT OR IGNORE INTO commits VALUES (?, ?)', hash, repo);
}

/** The repositories in which this commit has been dealt with. */
export function handledIn(ledger: Ledger, hash: string): string[] {
  return ledger.all<{ repo: string }>('SELECT repo FROM commits WHERE hash = ?', hash).map(({ repo }) => repo);
}
