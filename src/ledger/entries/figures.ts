import { sum } from '../../system/lists.ts';
import { coveredTime, type Interval, SECOND } from '../../system/time.ts';
import type { Ledger } from '../open.ts';
import { type Figures, tokensOf } from './entry.ts';

type Row = Record<'input' | 'output' | 'write' | 'read', number> & { model: string; cost: number | null };

/** What the responses in an entry, or one session's among them, add up to. Its model is the one that cost the most. */
export function countedFigures(ledger: Ledger, entry: number, session: string | null = null): Figures {
  const from = 'responses WHERE entry = ?1 AND (?2 IS NULL OR +session = ?2)';
  const models = ledger.all<Row>(
    `SELECT model, sum(input) AS input, sum(output) AS output, sum(write5m + write1h) AS write, sum(read) AS read,
       sum(cost) AS cost FROM ${from} GROUP BY model, cost IS NULL ORDER BY 6 DESC, 3 DESC`,
    entry,
    session,
  );
  const total = (column: keyof Omit<Row, 'model'>): number => sum(models.map((row) => row[column] ?? 0));
  const unpriced = models.filter(({ cost }) => cost === null).map(({ model }) => model);
  const worked = ledger.bulk<Interval>('started, started + worked', from, entry, session);
  return {
    model: models[0]?.model ?? null,
    seconds: Math.round(coveredTime([worked]) / SECOND),
    cost: models.length > 0 && unpriced.length === models.length ? null : total('cost'),
    tokens: tokensOf(total('input'), total('output'), total('write'), total('read')),
    unpriced,
  };
}

type CommitCost = [hash: string | null, cost: number | null, unpriced: string[] | null];

/** The commit, the stored cost and the models without a price of each of these entries. */
export function commitsAndCosts(ledger: Ledger, entries: number[]): CommitCost[] {
  const from = 'entries CROSS JOIN entry_texts ON entry = key WHERE key IN (SELECT value FROM json_each(?))';
  return ledger.bulk("hash, figures ->> 'cost', figures -> 'unpriced'", from, JSON.stringify(entries));
}
