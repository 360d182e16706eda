import type { Ledger } from '../open.ts';
import { moveResponses } from './links.ts';
import { reopen } from './reopen.ts';
import type { StoredAssignment } from './stored-facts.ts';

/** What an entry's responses add up to. The cost is in nanodollars. */
export interface Holding {
  tokens: number;
  cost: number;
  /** The models that the cost leaves out. */
  unpriced: string[];
}

/** The sessions whose id starts with this text: a whole id alone, else at most a few. */
export function sessionsStartingWith(ledger: Ledger, start: string): string[] {
  const from = `(SELECT DISTINCT session FROM responses WHERE session >= ?1 AND session < ?1 || char(1114111)
    ORDER BY session LIMIT 5)`;
  const sessions = ledger.bulk<[string]>('session', from, start).flat();
  return sessions.includes(start) ? [start] : sessions;
}

/** The stretch of a session that is linked to an entry. Undefined if it has nothing there. */
export function stretchIn(
  ledger: Ledger,
  session: string,
  entry: number,
): Pick<StoredAssignment, 'after' | 'until'> | undefined {
  const sql = `SELECT min(time) - 1 AS after, max(time) AS until FROM (
    SELECT time FROM responses WHERE session = ?1 AND +entry = ?2
    UNION ALL SELECT time FROM links WHERE session = ?1 AND entry = ?2 AND evidence != 'assigned') HAVING count(*) > 0`;
  return ledger.get(sql, session, entry);
}

/** Stores the user's word and carries it out, also in entries that the rule would leave alone. */
export function assign(ledger: Ledger, { session, after, until, commit }: StoredAssignment): void {
  const within = 'session = ?1 AND time > ?2 AND time <= ?3';
  const stretch = [session, after, until];
  const responses = ledger.bulk<[number, number | null]>('key, entry', `responses WHERE ${within}`, ...stretch);
  const linked = ledger.bulk<[number]>('entry', `links WHERE ${within}`, ...stretch).flat();
  const affected = [...new Set([commit, ...linked, ...responses.map(([, entry]) => entry)])].filter(
    (key) => key !== null,
  );
  ledger.run('DELETE FROM assignments WHERE session = ?1 AND after >= ?2 AND until <= ?3', ...stretch);
  ledger.run('INSERT INTO assignments (session, after, until, entry) VALUES (?, ?, ?, ?)', ...stretch, commit);
  ledger.run(`DELETE FROM links WHERE ${within}`, ...stretch);
  if (commit !== null)
    ledger.run("INSERT OR REPLACE INTO links VALUES (?, ?, 'assigned', ?, 0)", commit, session, until);
  moveResponses(
    ledger,
    responses.map(([key]) => [key, commit]),
  );
  // Figures that were taken from a day file would hide the correction.
  const listed = 'IN (SELECT value FROM json_each(?))';
  ledger.run(
    `UPDATE entry_texts SET details = json_remove(details, '$.recorded') WHERE entry ${listed}`,
    JSON.stringify(affected),
  );
  ledger.run(`UPDATE entries SET dirty = 1 WHERE key ${listed}`, JSON.stringify(affected));
  reopen(ledger, affected);
}

/** Lets the rule decide an entry anew, also one that has kept the figures of an earlier version. */
export function release(ledger: Ledger, entry: number, committedAt: number | null): void {
  // That version noted neither this date nor which commits backfill had found without a reflog. Any may be one.
  ledger.run(
    `UPDATE entry_texts SET details = json_set(details, '$.guessed', json('true'), '$.committedAt', ?2) WHERE entry = ?1
       AND details ->> 'maybeSent' AND (SELECT keptUntil > 0 AND tree = repo FROM entries WHERE key = ?1)`,
    entry,
    committedAt,
  );
  ledger.run('UPDATE entries SET keptUntil = 0, claiming = claiming + 1 WHERE key = ?', entry);
}

/** Each session with responses in an entry from this time on, as pairs. */
export function sessionsInEntries(ledger: Ledger, since: number): [entry: number, session: string][] {
  const from =
    '(SELECT DISTINCT entry, session FROM entries CROSS JOIN responses ON entry = entries.key WHERE cutoff >= ?)';
  return ledger.bulk('entry, session', from, since);
}

/** The transcripts that have a session's prompts or edits, or else its id in their name. */
export function transcriptsOfSession(ledger: Ledger, session: string): string[] {
  const from = `transcripts WHERE key IN (SELECT transcript FROM prompts WHERE session = ?1
    UNION SELECT transcript FROM responses CROSS JOIN edits ON response = key WHERE session = ?1)`;
  const paths = ledger.bulk<[string]>('path', from, session).flat();
  return paths.length > 0 ? paths : ledger.bulk<[string]>('path', 'transcripts WHERE instr(path, ?)', session).flat();
}

/** What each entry holds, by its key. */
export function holdings(ledger: Ledger): Map<number, Holding> {
  const from = `(SELECT entry, sum(input + output + write5m + write1h + read) AS tokens, coalesce(sum(cost), 0) AS cost,
      json_group_array(DISTINCT model) FILTER (WHERE cost IS NULL) AS unpriced
    FROM responses WHERE +entry IS NOT NULL GROUP BY +entry)`;
  const rows = ledger.bulk<[number, number, number, string[]]>('entry, tokens, cost, json(unpriced)', from);
  return new Map(rows.map(([entry, tokens, cost, unpriced]) => [entry, { tokens, cost, unpriced }]));
}
