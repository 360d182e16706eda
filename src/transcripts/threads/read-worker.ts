import { workerData } from 'node:worker_threads';
import type { HelperData } from './helper.ts';
import { pack } from './parcels.ts';
import { takeParcels } from './read-many.ts';

/** Reading can outrun storing, and what waits takes memory. */
const MOST_WAITING = 16;

const { shared, port, waiting } = workerData as HelperData;
for (const parcel of takeParcels(shared)) {
  port.postMessage(pack(parcel));
  Atomics.add(waiting, 0, 1);
  Atomics.wait(waiting, 0, MOST_WAITING);
}
