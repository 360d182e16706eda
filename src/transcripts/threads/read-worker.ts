import { parentPort, workerData } from 'node:worker_threads';
import type { HelperData } from './helper.ts';
import { type SharedJobs, takeJobs } from './jobs.ts';

/** Reading can outrun storing, and what waits takes memory. */
const MOST_WAITING = 48;

const { port, waiting } = workerData as HelperData;

parentPort?.once('message', (shared: SharedJobs) => {
  for (const packed of takeJobs(shared)) {
    port.postMessage(packed, [packed.numbers.buffer]);
    Atomics.add(waiting, 0, 1);
    Atomics.wait(waiting, 0, MOST_WAITING);
  }
});
