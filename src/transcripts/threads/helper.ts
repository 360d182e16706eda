import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { programPath } from '../../system/places.ts';
import type { SharedJobs } from './jobs.ts';
import type { Packed } from './parcels.ts';

/** A worker thread that reads transcripts. */
export interface Helper {
  begin: (shared: SharedJobs) => void;
  /** The next parcel, if one has arrived. */
  take: () => Packed | undefined;
  isRunning: () => boolean;
  stop: () => void;
}

export interface HelperData {
  port: MessagePort;
  /** Holds the number of parcels that have been posted and not yet taken. */
  waiting: Int32Array;
}

export function startHelper(): Helper {
  const { port1: inbox, port2: port } = new MessageChannel();
  const waiting = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(programPath('dist/read-worker.cjs'), {
    workerData: { port, waiting } satisfies HelperData,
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
    begin: (shared) => worker.postMessage(shared),
    take: () => {
      // Node 20 crashes if a port is asked once more after it has closed, so only messages known to be there are asked for.
      if (Atomics.load(waiting, 0) === 0) return undefined;
      Atomics.sub(waiting, 0, 1);
      Atomics.notify(waiting, 0);
      return receiveMessageOnPort(inbox)?.message;
    },
    isRunning: () => isRunning,
    stop: () => void worker.terminate(),
  };
}
