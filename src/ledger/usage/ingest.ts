import { existsSync } from 'node:fs';
import type { Prices } from '../../pricing/price.ts';
import { sum } from '../../system/lists.ts';
import type { Environment } from '../../system/places.ts';
import type { Parcel } from '../../transcripts/threads/parcels.ts';
import { Readers } from '../../transcripts/threads/readers.ts';
import type { Unreadable } from '../../transcripts/walk.ts';
import type { Ledger } from '../open.ts';
import { storeBatches } from './batches.ts';
import { type Change, findChanges, parsePosition } from './changed-transcripts.ts';
import { earlySummer } from './daily-usage.ts';
import { correctEarlierReads } from './earlier-readers.ts';

export type Progress = (done: number, total: number) => void;

interface IngestOptions {
  prices: Prices;
  /** The environments whose agents' folders are read. */
  environments: Environment[];
  onProgress?: Progress;
}

const BYTES_BETWEEN_SUMS = 16 * 1024 * 1024;

/** Reads what is new in every agent's transcripts into the ledger. Returns what could not be read. */
export async function ingestTranscripts(ledger: Ledger, options: IngestOptions): Promise<Unreadable[]> {
  correctEarlierReads(ledger, options.environments, options.prices);
  const readers = new Readers();
  try {
    return await readChanges(ledger, readers, options);
  } finally {
    readers.stop();
  }
}

async function readChanges(ledger: Ledger, readers: Readers, options: IngestOptions): Promise<Unreadable[]> {
  const unreadable: Unreadable[] = [];
  const changes = findChanges(ledger, options.environments, unreadable, (bytes) => readers.expect(bytes));
  const total = sum(changes.map(({ job, size }) => Math.max(0, size - (job.position?.offset ?? 0))));
  let done = 0;
  let summedAt = 0;
  const sumDaysBefore = earlySummer(ledger);
  const jobs = changes.map(({ job }) => job);
  const storeParcel = (parcel: Parcel): void => {
    const read = parcel.map(([index, batch]) => ({ change: changes[index] as Change, batch }));
    for (const { change, batch } of read) {
      if (batch.problem) unreadable.push({ path: change.job.path, ...batch.problem });
      done += batch.bytes;
    }
    storeBatches(ledger, read, options.prices);
    const reached = read[0]?.batch.responses[0]?.time;
    if (reached && done - summedAt > BYTES_BETWEEN_SUMS) {
      sumDaysBefore(reached);
      summedAt = done;
    }
    options.onProgress?.(Math.min(done, total), total);
  };
  // Each commit rewrites much of the indexes, so there should be few.
  await readers.read(jobs, (round) =>
    ledger.transaction(() => {
      for (const parcel of round) storeParcel(parcel);
    }),
  );
  return unreadable;
}

/** The transcripts that still exist and have lines which could not be parsed. */
export function brokenLines(ledger: Ledger): { path: string; count: number }[] {
  return ledger
    .all<{ path: string; count: number }>(
      "SELECT path, position ->> 'brokenLines' AS count FROM transcripts WHERE count > 0",
    )
    .filter(({ path }) => existsSync(path));
}

/** A session's main transcript, and what its reader knew when it stopped. */
export function transcriptOf(ledger: Ledger, session: string): { path?: string; state?: object } {
  const sql = `SELECT path, position FROM transcripts
    WHERE key = (SELECT transcript FROM prompts WHERE session = ? ORDER BY time DESC LIMIT 1)`;
  const row = ledger.get<{ path: string; position: string }>(sql, session);
  return { path: row?.path, state: parsePosition(row?.position)?.state };
}

export function countTranscripts(ledger: Ledger): number {
  return ledger.value<number>('SELECT count(*) FROM transcripts') ?? 0;
}
