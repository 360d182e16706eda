import { parentPort, workerData } from 'node:worker_threads';
import { takeParcels } from './read-many.ts';

// JSON crosses threads faster than a structured clone of many small objects.
for (const parcel of takeParcels(workerData)) parentPort?.postMessage(JSON.stringify(parcel));
