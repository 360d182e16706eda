import { type Batch, type ReadJob, readTranscript } from '../read.ts';
import { type Packed, pack } from './parcels.ts';

/** The jobs, and a counter that all threads share to take the next one. */
export interface SharedJobs {
  jobs: ReadJob[];
  next: Int32Array;
}

const PARCEL_BYTES = 2 * 1024 * 1024;

/** Reads the jobs with these indexes, and gives what they hold in parcels. */
export function* readJobs(jobs: ReadJob[], indexes: Iterable<number>): Generator<Packed, undefined> {
  let batches: [number, Batch][] = [];
  let bytes = 0;
  for (const index of indexes) {
    for (const batch of readTranscript(jobs[index] as ReadJob)) {
      batches.push([index, batch]);
      bytes += batch.bytes;
      if (bytes < PARCEL_BYTES) continue;
      yield pack(batches);
      batches = [];
      bytes = 0;
    }
  }
  if (batches.length > 0) yield pack(batches);
}

/** Reads jobs that no other thread has taken, until none is left. */
export function takeJobs(shared: SharedJobs): Generator<Packed, undefined> {
  return readJobs(shared.jobs, untaken(shared));
}

function* untaken({ jobs, next }: SharedJobs): Generator<number> {
  for (let index = Atomics.add(next, 0, 1); index < jobs.length; index = Atomics.add(next, 0, 1)) yield index;
}
