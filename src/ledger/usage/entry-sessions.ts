import type { Ledger } from '../open.ts';

export interface SessionStart {
  session: string;
  agent: string;
  /** Of its first response, which is where it was started. */
  cwd: string;
}

/** The sessions whose responses an entry holds, the one that worked last first. */
export function sessionStartsOfEntry(ledger: Ledger, entry: number): SessionStart[] {
  return ledger.all<SessionStart>(
    `SELECT session, agent, (SELECT cwd FROM responses WHERE session = own.session ORDER BY time LIMIT 1) AS cwd
     FROM responses AS own WHERE entry = ? GROUP BY session ORDER BY max(time) DESC`,
    entry,
  );
}
