import { workerData } from 'node:worker_threads';
import { takeParcels } from './read-many.ts';

for (const parcel of takeParcels(workerData.shared)) {
  // JSON crosses threads faster than a structured clone of many small objects.
  workerData.port.postMessage(JSON.stringify(parcel));
  Atomics.add(workerData.posted, 0, 1);
}
