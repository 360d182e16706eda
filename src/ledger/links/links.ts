import type { Entry } from '../entries/entry.ts';
import type { Ledger } from '../open.ts';
import { EVIDENCE, type Evidence } from './evidence.ts';
import { reopen } from './reopen.ts';

export interface StoredLink {
  session: string;
  /** `earlier`: the entry was counted by a version that kept no evidence. */
  evidence: Evidence | 'earlier';
  /** When the session's work for the entry was committed. */
  time: number;
  /** Whether the evidence is that of another session, which this one planned for or helped. */
  indirect?: boolean;
}

type LinkRow = Omit<StoredLink, 'indirect'> & { indirect: number };

/** An entry's sessions, the strongest evidence first. One may hold no response there, if an earlier commit took them. */
export function linksOf(ledger: Ledger, entry: number): StoredLink[] {
  const links = ledger.all<LinkRow>('SELECT session, evidence, time, indirect FROM links WHERE entry = ?', entry);
  if (ledger.value('SELECT keptUntil FROM entries WHERE key = ?', entry)) {
    const sql = `SELECT DISTINCT session, 'earlier' AS evidence, cutoff AS time, 0 AS indirect
      FROM entries CROSS JOIN responses ON entry = entries.key
      WHERE entries.key = ?1 AND session NOT IN (SELECT session FROM links WHERE entry = ?1)`;
    links.push(...ledger.all<LinkRow>(sql, entry));
  }
  const order: StoredLink['evidence'][] = [...EVIDENCE, 'earlier'];
  return links
    .sort((a, b) => a.indirect - b.indirect || order.indexOf(a.evidence) - order.indexOf(b.evidence) || b.time - a.time)
    .map((link) => ({ ...link, indirect: link.indirect === 1 }));
}

export function hasResponses(ledger: Ledger, entry: number): boolean {
  return ledger.value('SELECT 1 FROM responses WHERE entry = ? LIMIT 1', entry) === 1;
}

/** Whether one of an entry's sessions has work in another entry. */
export function isCountedElsewhere(ledger: Ledger, entry: number): boolean {
  const sql =
    'SELECT 1 FROM links CROSS JOIN responses USING (session) WHERE links.entry = ?1 AND +responses.entry != ?1 LIMIT 1';
  return ledger.value(sql, entry) === 1;
}

/** Gives an entry the session's last response up to `time`, also if that has yet to reach the transcript. */
export function pinRequest(ledger: Ledger, pin: { session: string; time: number; entry: number }): void {
  ledger.run('INSERT OR REPLACE INTO pins VALUES (?, ?, ?)', pin.session, pin.time, pin.entry);
  reopen(ledger, [pin.entry]);
}

/** Replaces an entry's links. If that changes any, its text is out of date. */
export function setLinks(ledger: Ledger, entry: number, links: StoredLink[]): void {
  const rows = links.map(({ session, evidence, time, indirect = false }) => [
    entry,
    session,
    evidence,
    time,
    Number(indirect),
  ]);
  const stored = ledger.bulk('entry, session, evidence, time, indirect', 'links WHERE entry = ?', entry);
  if (stored.map(String).sort().join() === rows.map(String).sort().join()) return;
  if (stored.length > 0) ledger.run('DELETE FROM links WHERE entry = ?', entry);
  ledger.insertMany('INSERT INTO links VALUES', rows);
  ledger.run('UPDATE entries SET dirty = 1 WHERE key = ?', entry);
}

/** Puts each response into an entry, or with null into none. The entries that they leave and join become out of date. */
export function moveResponses(ledger: Ledger, moves: [response: number, entry: number | null][]): void {
  if (moves.length === 0) return;
  const all = JSON.stringify(moves);
  ledger.run(
    `UPDATE entries SET dirty = 1
     WHERE key IN (SELECT entry FROM json_each(?) CROSS JOIN responses ON responses.key = value ->> 0)`,
    all,
  );
  ledger.run(
    `UPDATE responses SET entry = moves.value ->> 1 FROM json_each(?) AS moves
     WHERE responses.key = moves.value ->> 0 AND +entry IS NOT moves.value ->> 1`,
    all,
  );
}

export function setLanded(
  ledger: Ledger,
  edit: { response: number; path: string; offset: number },
  entry: number,
): void {
  const sql = 'UPDATE edits SET entry = ? WHERE response = ? AND path = ? AND offset = ?';
  ledger.run(sql, entry, edit.response, edit.path, edit.offset);
}

/** An entry that new evidence has reopened since it was read stays due. */
export function markAttributed(ledger: Ledger, { key, timesReopened }: Entry): void {
  const sql =
    'UPDATE entries SET claiming = max(0, claiming - ?), dirty = dirty OR seen IS NULL, seen = 0 WHERE key = ?';
  ledger.run(sql, timesReopened, key);
}

export function setBranch(ledger: Ledger, entry: number, branch: string): void {
  ledger.run('UPDATE entries SET branch = ?1, dirty = 1 WHERE key = ?2 AND branch IS NOT ?1', branch, entry);
}

/** Where a session was, by its last response up to a time. */
export function whereabouts(
  ledger: Ledger,
  session: string,
  time: number,
): { cwd: string; branch: string | null } | undefined {
  return ledger.get(
    'SELECT cwd, branch FROM responses WHERE session = ? AND time <= ? ORDER BY time DESC LIMIT 1',
    session,
    time,
  );
}
