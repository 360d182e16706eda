import type { Prices } from '../../pricing/price.ts';
import type { StorableBatch } from '../../transcripts/threads/parcels.ts';
import { storeEvidence } from '../links/evidence.ts';
import { getFact, type Ledger } from '../open.ts';
import type { Value } from '../sqlite.ts';
import { storePullRequestLinks } from '../traces/pull-request-links.ts';
import type { Change } from './changed-transcripts.ts';
import { copyMatcher } from './gateway-copies.ts';
import { type FoundResponse, type Source, storeResponses } from './responses.ts';

interface Read {
  change: Change;
  batch: StorableBatch;
}

/** Stores what was read from transcripts, and how far each has been read. */
export function storeBatches(ledger: Ledger, all: Read[], prices: Prices): void {
  const forgetBefore = getFact<number>(ledger, 'prunedBefore') ?? 0;
  const isKept = ({ time }: { time: number }): boolean => time >= forgetBefore;
  const asOriginal = copyMatcher(ledger);
  const responses: FoundResponse[] = [];
  const prompts: Value[][] = [];
  for (const { change, batch } of all.filter(({ batch }) => batch.position)) {
    const source = storePosition(ledger, change, batch);
    batch.responses.filter(isKept).forEach((response) => {
      responses.push({ response: asOriginal(response), source });
    });
    batch.prompts.filter(isKept).forEach(({ session, time, cwd, kind, offset }) => {
      prompts.push([session, time, cwd, kind, source.transcript, offset]);
    });
  }
  const batches = all.map(({ batch }) => batch);
  const errors = batches.flatMap((batch) => batch.errors).filter((time) => time >= forgetBefore);
  storeResponses(ledger, responses, prices);
  ledger.insertMany('INSERT OR REPLACE INTO prompts VALUES', prompts);
  ledger.insertMany(
    'INSERT OR IGNORE INTO errors VALUES',
    errors.map((time) => [time]),
  );
  storeEvidence(ledger, {
    responses,
    commits: batches.flatMap(({ commits }) => commits).filter(isKept),
    handovers: batches.flatMap(({ handovers }) => handovers),
  });
  storePullRequestLinks(ledger, batches.flatMap(({ pullRequests }) => pullRequests).filter(isKept));
}

function storePosition(ledger: Ledger, change: Change, { last, position = '' }: StorableBatch): Source {
  const { job, inode, born, stamp, movedFrom } = change;
  const { agent, path } = job;
  if (movedFrom) ledger.run('UPDATE OR IGNORE transcripts SET path = ? WHERE path = ?', path, movedFrom);
  const values = [last ? stamp : `${inode}:-1`, position, path];
  const transcript =
    ledger.insert(
      'INSERT OR IGNORE INTO transcripts (stamp, position, path, agent) VALUES (?, ?, ?, ?)',
      ...values,
      agent,
    ) ?? ledger.value<number>('UPDATE transcripts SET stamp = ?, position = ? WHERE path = ? RETURNING key', ...values);
  return { agent, transcript: transcript as number, born };
}
