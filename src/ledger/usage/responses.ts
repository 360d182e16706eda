import { chargedModel, type Prices, type Usage } from '../../pricing/price.ts';
import type { StorableResponse } from '../../transcripts/threads/parcels.ts';
import type { Ledger } from '../open.ts';
import type { Value } from '../sqlite.ts';

/** Where responses were found. */
export interface Source {
  agent: string;
  /** The key of the transcript. */
  transcript: number;
  /** When the transcript was created. Of two unmarked copies, the one in the older file is the original. */
  born: number;
}

export interface FoundResponse {
  response: StorableResponse;
  source: Source;
}

const TOKENS = 'input + output + write5m + write1h + read';

const COLUMNS = `id, agent, session, cwd, branch, rank, time, turn, started, worked, blocks,
  input, output, write5m, write1h, read, searches, fast, flex, us, model, cost`;

/** Stores each response once, however often and in whatever order it is offered. */
export function storeResponses(ledger: Ledger, found: FoundResponse[], prices: Prices): void {
  const rows = found.map(({ response, source }) => rowOf(response, source, prices));
  const newest = newestResponseKey(ledger);
  if (ledger.insertMany(`INSERT OR IGNORE INTO responses (${COLUMNS}) VALUES`, rows) === rows.length) return;
  const added = new Set(ledger.bulk<[Value]>('id', 'responses WHERE key > ?', newest).flat());
  // Of the rows with a new id, the first is the one that was added.
  for (const row of rows) if (!added.delete(row[0] as Value)) mergeCopy(ledger, row);
}

/** Every response that is stored later has a higher key. It is 0 while there is none. */
export function newestResponseKey(ledger: Ledger): number {
  return ledger.value<number>('SELECT max(key) FROM responses') ?? 0;
}

/** In the order of `COLUMNS`. */
function rowOf(response: StorableResponse, { agent, born }: Source, prices: Prices): Value[] {
  const { id, session, cwd, branch, time, turn, started, worked, input, output, write5m, write1h, read, searches } =
    response;
  const model = chargedModel(response, prices);
  const rank = response.copied ? Number.MAX_SAFE_INTEGER : born;
  const cost = prices.cost(model, time, response);
  // biome-ignore format: one line for each part that `mergeCopy` takes
  return [
    id, agent, session, cwd, branch, rank,
    time, turn, started, worked, response.blocks,
    input, output, write5m, write1h, read, searches, +response.fast, response.flex ? 1 : 0, +response.us, model, cost,
  ];
}

/** Of several copies: the usage with the most tokens or a tier, the earliest and fullest timing, and the original's session. */
function mergeCopy(ledger: Ledger, [id = '', , ...row]: Value[]): void {
  ledger.run(
    'UPDATE responses SET (session, cwd, branch, rank) = (?2, ?3, ?4, ?5) WHERE id = ?1 AND rank > ?5',
    id,
    ...row.slice(0, 4),
  );
  ledger.run(
    `UPDATE responses SET (time, turn, started, worked, blocks) = (?2, ?3, ?4, ?5, ?6)
     WHERE id = ?1 AND (-time, worked, length(blocks)) < (-?2, ?5, length(?6))`,
    id,
    ...row.slice(4, 9),
  );
  ledger.run(
    `UPDATE responses SET (input, output, write5m, write1h, read, searches, fast, flex, us, model, cost)
       = (?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12)
     WHERE id = ?1 AND (${TOKENS}, flex) < (?2 + ?3 + ?4 + ?5 + ?6, ?9)`,
    id,
    ...row.slice(9),
  );
}

export interface Repricing {
  model: string;
  responses: number;
  before: number;
  after: number;
}

/** Prices every stored response anew and returns what changes. Models without a price are left alone. */
export function repriceResponses(ledger: Ledger, prices: Prices, dryRun: boolean): Repricing[] {
  type Row = Usage & { key: number; model: string; time: number; cost: number | null };
  const changes = new Map<string, Repricing>();
  const page = (after: number): Row[] =>
    ledger.all('SELECT * FROM responses WHERE key > ? ORDER BY key LIMIT 5000', after);
  ledger.transaction(() => {
    for (let rows = page(0); rows.length > 0; rows = page(rows.at(-1)?.key ?? 0)) {
      for (const { model, ...row } of rows) {
        const cost = prices.cost(model, row.time, row);
        if (cost === null || cost === row.cost) continue;
        const { responses = 0, before = 0, after = 0 } = changes.get(model) ?? {};
        changes.set(model, { model, responses: responses + 1, before: before + (row.cost ?? 0), after: after + cost });
        if (!dryRun) ledger.run('UPDATE responses SET cost = ? WHERE key = ?', cost, row.key);
      }
    }
  });
  return [...changes.values()];
}

/** Gives a cost to the responses that have none, where there is a price by now. Returns how many got one. */
export function priceUnpricedResponses(ledger: Ledger, prices: Prices): number {
  return ledger.transaction(() => {
    let priced = 0;
    for (const model of unpricedModels(ledger).filter(prices.knows)) {
      const sql = 'SELECT * FROM responses WHERE cost IS NULL AND model = ?';
      for (const row of ledger.all<Usage & { key: number; time: number }>(sql, model)) {
        const cost = prices.cost(model, row.time, row);
        if (cost === null) continue;
        ledger.run('UPDATE responses SET cost = ? WHERE key = ?', cost, row.key);
        priced++;
      }
    }
    return priced;
  });
}

export function unpricedModels(ledger: Ledger): string[] {
  const rows = ledger.all<{ model: string }>(
    `SELECT DISTINCT model FROM responses WHERE cost IS NULL AND ${TOKENS} > 0`,
  );
  return rows.map(({ model }) => model);
}
