import type { MessagePort } from 'node:worker_threads';
import { programPath } from '../../system/places.ts';
import { type Parcel, unpack } from './parcels.ts';
import type { SharedJobs } from './read-many.ts';

/** A worker thread that reads transcripts. */
export interface Helper {
  /** The next parcel, if one has arrived. */
  take: () => Parcel | undefined;
  isRunning: () => boolean;
  stop: () => void;
}

export interface HelperData {
  shared: SharedJobs;
  port: MessagePort;
  /** Holds the number of parcels that have been posted and not yet taken. */
  waiting: Int32Array;
}

export async function startHelper(shared: SharedJobs): Promise<Helper> {
  const { MessageChannel, Worker, receiveMessageOnPort } = await import('node:worker_threads');
  const { port1: inbox, port2: port } = new MessageChannel();
  const waiting = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(programPath('dist/read-worker.cjs'), {
    workerData: { shared, port, waiting } satisfies HelperData,
    transferList: [port],
    execArgv: [],
    // Nearly all that it allocates dies with its line, so a larger nursery only takes memory.
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  });
  let isRunning = true;
  worker.on('error', () => {});
  worker.on('exit', () => {
    isRunning = false;
  });
  return {
    take: () => {
      // Node 20 crashes if a port is asked once more after it has closed, so only messages known to be there are asked for.
      if (Atomics.load(waiting, 0) === 0) return undefined;
      Atomics.sub(waiting, 0, 1);
      Atomics.notify(waiting, 0);
      return unpack(receiveMessageOnPort(inbox)?.message ?? '[]');
    },
    isRunning: () => isRunning,
    stop: () => void worker.terminate(),
  };
}
