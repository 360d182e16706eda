import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { programPath } from '../system/places.ts';
import { type Batch, type ReadJob, readTranscript } from './read.ts';

/** The jobs, and a counter that all threads share to take the next one. */
export interface SharedJobs {
  jobs: ReadJob[];
  next: Int32Array;
}

/** Batches, each with the index of its job. */
export type Parcel = [job: number, batch: Batch][];

const WORTH_A_THREAD = 48 * 1024 * 1024;
const PARCEL_BYTES = 12 * 1024 * 1024;

/** Reads many transcripts. A large read is shared with worker threads; `store` always runs on this one. */
export async function readMany(jobs: ReadJob[], bytes: number, store: (parcel: Parcel) => void): Promise<void> {
  const shared: SharedJobs = { jobs, next: new Int32Array(new SharedArrayBuffer(4)) };
  const finished = new Set<number>();
  const arrived: Parcel[] = [];
  const storeArrived = (): void => {
    for (const parcel of arrived.splice(0)) {
      store(parcel);
      for (const [job, batch] of parcel) if (batch.last) finished.add(job);
    }
  };
  const count = bytes < WORTH_A_THREAD ? 0 : Math.min(2, availableParallelism() - 1, jobs.length - 1);
  const workers = Array.from({ length: count }, () => runWorker(shared, arrived));
  for (const parcel of takeParcels(shared)) {
    arrived.push(parcel);
    if (count > 0) await setImmediate();
    storeArrived();
  }
  await Promise.all(workers);
  storeArrived();
  // Whatever a failed worker had taken.
  for (const [index, job] of jobs.entries()) {
    if (!finished.has(index)) for (const batch of readTranscript(job)) store([[index, batch]]);
  }
}

export function* takeParcels({ jobs, next }: SharedJobs): Generator<Parcel> {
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

async function runWorker(shared: SharedJobs, arrived: Parcel[]): Promise<void> {
  const { Worker } = await import('node:worker_threads');
  const worker = new Worker(programPath('dist/read-worker.js'), {
    workerData: shared,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 16 },
  });
  worker.on('message', (text: string) => arrived.push(JSON.parse(text))).on('error', () => {});
  await new Promise((resolve) => worker.on('exit', resolve));
}
