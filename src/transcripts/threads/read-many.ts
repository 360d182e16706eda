import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { SECOND } from '../../system/time.ts';
import { type ReadJob, readTranscript } from '../read.ts';
import { startHelper } from './helper.ts';
import type { Parcel } from './parcels.ts';

/** The jobs, and a counter that all threads share to take the next one. */
export interface SharedJobs {
  jobs: ReadJob[];
  next: Int32Array;
}

const WORTH_A_THREAD = 48 * 1024 * 1024;
const PARCEL_BYTES = 6 * 1024 * 1024;
const LONGEST_ROUND = 4 * SECOND;
const PAUSE = 3;

/**
 * Reads many transcripts, sharing a large read with worker threads. `store` gets the parcels in rounds of a few
 * seconds, during which nothing else runs on this thread, so that each round can be one transaction.
 */
export async function readMany(
  jobs: ReadJob[],
  bytes: number,
  store: (round: Iterable<Parcel>) => void,
): Promise<void> {
  const shared: SharedJobs = { jobs, next: new Int32Array(new SharedArrayBuffer(4)) };
  const count = bytes < WORTH_A_THREAD ? 0 : Math.min(2, availableParallelism() - 1, jobs.length - 1);
  const helpers = await Promise.all(Array.from({ length: count }, () => startHelper(shared)));
  const unfinished = new Set(jobs.keys());
  const arrived = (): Parcel | undefined =>
    helpers.reduce<Parcel | undefined>((found, helper) => found ?? helper.take(), undefined);
  const storeAll = (own: Iterator<Parcel, void>): void => {
    let hasMore = true;
    function* round(): Generator<Parcel> {
      for (const end = Date.now() + LONGEST_ROUND; hasMore && Date.now() < end; ) {
        // Only this thread can store, so it reads only while nothing has arrived.
        const parcel = arrived() ?? own.next().value;
        hasMore = Boolean(parcel);
        for (const [job, batch] of parcel || []) if (batch.last) unfinished.delete(job);
        if (parcel) yield parcel;
      }
    }
    while (hasMore && unfinished.size > 0) store(round());
  };
  try {
    const own = takeParcels(shared);
    storeAll(own);
    while (unfinished.size > 0 && helpers.some((helper) => helper.isRunning())) {
      await setTimeout(PAUSE);
      storeAll(own);
    }
    // What is still on its way, then whatever a failed worker had taken.
    storeAll(readAgain(jobs, unfinished));
  } finally {
    for (const helper of helpers) helper.stop();
  }
}

export function* takeParcels({ jobs, next }: SharedJobs): Generator<Parcel, void> {
  let parcel: Parcel = [];
  let bytes = 0;
  for (let index = Atomics.add(next, 0, 1); index < jobs.length; index = Atomics.add(next, 0, 1)) {
    for (const batch of readTranscript(jobs[index] as ReadJob)) {
      parcel.push([index, batch]);
      bytes += batch.bytes;
      if (bytes < PARCEL_BYTES) continue;
      yield parcel;
      parcel = [];
      bytes = 0;
    }
  }
  if (parcel.length > 0) yield parcel;
}

function* readAgain(jobs: ReadJob[], indexes: Set<number>): Generator<Parcel, void> {
  for (const index of indexes) for (const batch of readTranscript(jobs[index] as ReadJob)) yield [[index, batch]];
}
