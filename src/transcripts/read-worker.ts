import { workerData } from 'node:worker_threads';
import { pack } from './parcels.ts';
import { takeParcels } from './read-many.ts';

for (const parcel of takeParcels(workerData.shared)) {
  workerData.port.postMessage(pack(parcel));
  Atomics.add(workerData.posted, 0, 1);
}
