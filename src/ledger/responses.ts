import { basename } from 'node:path';
import { modelName, type Prices, type Usage } from '../pricing/price.ts';
import { type Response, totalTokens } from '../transcripts/records.ts';
import type { Ledger } from './open.ts';

/** Where responses were found. */
export interface Source {
  agent: string;
  /** When the transcript was created. Of two unmarked copies, the one in the older file is the original. */
  born: number;
}

const TOKENS = 'input + output + write5m + write1h + read';

/** Stores a response once, however often and in whatever order it is offered. */
export function storeResponse(ledger: Ledger, response: Response, source: Source, prices: Prices): void {
  const { id, session, cwd, branch, time, turn, started, worked } = response;
  const model = chargedModel(response, prices);
  const rank = response.copied ? Number.MAX_SAFE_INTEGER : source.born;
  const blocks = JSON.stringify(response.blocks);
  const { input, output, write5m, write1h, read, searches, fast, us } = response;
  const usage = [
    input,
    output,
    write5m,
    write1h,
    read,
    searches,
    +fast,
    +us,
    model,
    prices.cost(model, time, response),
  ];
  const isNew = ledger.run(
    `INSERT OR IGNORE INTO responses (id, agent, session, cwd, branch, time, turn, started, worked, rank, blocks,
       input, output, write5m, write1h, read, searches, fast, us, model, cost)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    ...[id, source.agent, session, cwd, branch, time, turn, started, worked, rank, blocks, ...usage],
  );
  if (!isNew) {
    ledger.run(
      `UPDATE responses SET (input, output, write5m, write1h, read, searches, fast, us, model, cost)
         = (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) WHERE id = ? AND ${TOKENS} < ?`,
      ...[...usage, id, totalTokens(response)],
    );
    ledger.run(
      `UPDATE responses SET (time, turn, started, worked, blocks) = (?2, ?3, ?4, ?5, ?6)
       WHERE id = ?1 AND (time > ?2 OR (time = ?2 AND (worked < ?5 OR (worked = ?5 AND length(blocks) < length(?6)))))`,
      ...[id, time, turn, started, worked, blocks],
    );
    ledger.run(
      'UPDATE responses SET (session, cwd, branch, rank) = (?2, ?3, ?4, ?5) WHERE id = ?1 AND rank > ?5',
      ...[id, session, cwd, branch, rank],
    );
  }
  for (const path of response.edits) {
    ledger.run('INSERT OR IGNORE INTO edits SELECT key, ?, ? FROM responses WHERE id = ?', path, fileName(path), id);
  }
}

/** The name under which edits of a file are looked up. */
export function fileName(path: string): string {
  return basename(path).normalize();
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

export function unpricedModels(ledger: Ledger): string[] {
  const rows = ledger.all<{ model: string }>(
    `SELECT DISTINCT model FROM responses WHERE cost IS NULL AND ${TOKENS} > 0`,
  );
  return rows.map(({ model }) => model);
}

/** Claude Code charges the model that it asked for, even when the response names another. */
function chargedModel({ model, requested }: Response, prices: Prices): string {
  return requested && prices.knows(requested) && modelName(requested) !== modelName(model) ? requested : model;
}
