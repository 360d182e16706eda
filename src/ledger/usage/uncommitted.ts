import type { Interval } from '../../system/time.ts';
import { IS_DUE } from '../entries/due.ts';
import type { Ledger } from '../open.ts';
import { SUMS } from './daily-usage.ts';
import type { Amounts } from './sums.ts';

export type SessionSum = [session: string, unpricedModel: string | null, worked: Interval[], ...amounts: Amounts];

const IN_FOLDER = 'responses INDEXED BY responses_entry WHERE entry IS NULL AND cwd = ? AND time >= ? AND time < ?';

/** The usage in one folder that is in no entry, by session. */
export function uncommittedSums(ledger: Ledger, cwd: string, interval: Interval): SessionSum[] {
  return sumsOf(ledger, IN_FOLDER, cwd, interval);
}

/** The same for the usage whose entry is still being written. */
export function unwrittenSums(ledger: Ledger, cwd: string, interval: Interval): SessionSum[] {
  const from = `responses INDEXED BY responses_entry WHERE entry IN
    (SELECT key FROM entries WHERE ${IS_DUE} AND revision = 0) AND cwd = ? AND time >= ? AND time < ?`;
  return sumsOf(ledger, from, cwd, interval);
}

/** Counts no further than `most`. */
export function countUncommitted(ledger: Ledger, cwd: string, interval: Interval, most: number): number {
  return ledger.value<number>(`SELECT count(*) FROM (SELECT 1 FROM ${IN_FOLDER} LIMIT ?)`, cwd, ...interval, most) ?? 0;
}

export function firstUncommitted(ledger: Ledger, cwd: string, interval: Interval): number | undefined {
  return ledger.value(`SELECT min(time) FROM ${IN_FOLDER}`, cwd, ...interval);
}

function sumsOf(ledger: Ledger, from: string, cwd: string, interval: Interval): SessionSum[] {
  return ledger.bulk<SessionSum>(
    'session, unpriced, json(worked), input, output, write, read, cost',
    `(SELECT session, iif(cost IS NULL, model, NULL) AS unpriced, ${SUMS},
        json_group_array(json_array(started, started + worked)) AS worked FROM ${from} GROUP BY 1, 2)`,
    cwd,
    ...interval,
  );
}
