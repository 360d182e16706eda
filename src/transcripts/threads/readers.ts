import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { SECOND } from '../../system/time.ts';
import type { ReadJob } from '../read.ts';
import { type Helper, startHelper } from './helper.ts';
import { readJobs, type SharedJobs, takeJobs } from './jobs.ts';
import { type Packed, type Parcel, unpack } from './parcels.ts';

const WORTH_A_THREAD = 48 * 1024 * 1024;
/** V8 compiles the reader anew for each thread that runs it, which in a smaller read costs more than it gains. */
const WORTH_HELPING = 1024 * 1024 * 1024;
const MOST_HELPERS = 2;
const LONGEST_ROUND = 4 * SECOND;
const PAUSE = 2;
/** Only between rounds can this thread learn that a helper has failed. */
const LONGEST_WAIT = 250;

/** Reads many transcripts, sharing a large read with worker threads. Call `stop` in the end. */
export class Readers {
  private readonly helpers: Helper[] = [];
  private expected = 0;

  /** Says that more is to be read. Threads start as soon as it is worth it, so that they are ready when the jobs are. */
  expect(bytes: number): void {
    this.expected += bytes;
    if (this.expected < WORTH_A_THREAD || this.helpers.length > 0) return;
    while (this.helpers.length < Math.min(MOST_HELPERS, availableParallelism() - 1)) this.helpers.push(startHelper());
  }

  /**
   * `store` gets the parcels in rounds of a few seconds, during which nothing else runs on this thread, so that each
   * round can be one transaction.
   */
  async read(jobs: ReadJob[], store: (round: Iterable<Parcel>) => void): Promise<void> {
    const shared: SharedJobs = { jobs, next: new Int32Array(new SharedArrayBuffer(4)) };
    for (const helper of this.helpers) helper.begin(shared);
    const unfinished = new Set(jobs.keys());
    const storeAll = (next: () => Packed | undefined): void => {
      let hasMore = true;
      function* round(): Generator<Parcel> {
        for (const end = Date.now() + LONGEST_ROUND; unfinished.size > 0 && Date.now() < end; ) {
          const packed = next();
          hasMore = packed !== undefined;
          if (!packed) return;
          const parcel = unpack(packed);
          for (const [job, batch] of parcel) if (batch.last) unfinished.delete(job);
          yield parcel;
        }
      }
      while (hasMore && unfinished.size > 0) store(round());
    };
    const own = this.expected >= WORTH_HELPING ? takeJobs(shared) : undefined;
    while (unfinished.size > 0 && this.helpers.some((helper) => helper.isRunning())) {
      // Only this thread can store, so it reads only while nothing has arrived.
      storeAll(() => this.arrived() ?? own?.next().value ?? this.nextArrival());
      if (unfinished.size > 0) await setTimeout(PAUSE);
    }
    storeAll(() => this.arrived());
    // Without a helper that is all of them, and otherwise what a failed one has left.
    const left = readJobs(jobs, unfinished);
    storeAll(() => left.next().value);
  }

  stop(): void {
    for (const helper of this.helpers) helper.stop();
  }

  private arrived(): Packed | undefined {
    return this.helpers.reduce<Packed | undefined>((found, helper) => found ?? helper.take(), undefined);
  }

  private nextArrival(): Packed | undefined {
    const never = new Int32Array(new SharedArrayBuffer(4));
    for (let waited = 0; waited < LONGEST_WAIT; waited += PAUSE) {
      Atomics.wait(never, 0, 0, PAUSE);
      const packed = this.arrived();
      if (packed) return packed;
    }
    return undefined;
  }
}
