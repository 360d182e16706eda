import { getFact, type Ledger, setFact } from '../open.ts';
import { newestResponseKey } from '../usage/responses.ts';

// Evidence goes by its own time, not by when it reaches the ledger. So an entry can be due for attribution again.

const REOPEN = "UPDATE entries SET claiming = claiming + 1 WHERE kind != 'file' AND keptUntil < cutoff";

export function reopenFrom(ledger: Ledger, time: number): void {
  ledger.run(`${REOPEN} AND cutoff >= ?`, time);
}

export function reopen(ledger: Ledger, entries: number[]): void {
  ledger.run(`${REOPEN} AND key IN (SELECT value FROM json_each(?))`, JSON.stringify(entries));
}

/** Reopens the entries that were made after a new response, or in its turn. */
export function reopenForNewResponses(ledger: Ledger): void {
  const newest = newestResponseKey(ledger);
  const offered = getFact<number>(ledger, 'offered') ?? 0;
  if (newest <= offered) return;
  ledger.transaction(() => {
    setFact(ledger, 'offered', newest);
    ledger.run(`${REOPEN} AND cutoff >= (SELECT min(+time) FROM responses WHERE key > ?)`, offered);
    if (!ledger.value('SELECT 1 FROM links LIMIT 1')) return;
    ledger.run(
      `${REOPEN} AND key IN (SELECT entry
         FROM (SELECT session, min(time) AS first FROM responses WHERE key > ? GROUP BY +session) AS fresh
         CROSS JOIN links USING (session)
         WHERE time = (SELECT max(time) FROM links WHERE session = fresh.session)
           AND NOT EXISTS (SELECT 1 FROM prompts WHERE session = fresh.session AND time > links.time AND time <= first))`,
      offered,
    );
  });
}
