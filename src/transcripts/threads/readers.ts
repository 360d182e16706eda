import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { SECOND } from '../../system/time.ts';
import type { ReadJob } from '../read.ts';
import { type Helper, startHelper } from './helper.ts';
import { readJobs, type SharedJobs, takeJobs } from './jobs.ts';
import { slowDownOptimiser } from './optimiser.ts';
import { type Packed, type Parcel, unpack } from './parcels.ts';

const WORTH_A_THREAD = 48 * 1024 * 1024;
/** V8 compiles the reader anew for each thread that runs it, which in a smaller read costs more than it gains. */
const WORTH_HELPING = 1024 * 1024 * 1024;
const MOST_HELPERS = 2;
const LONGEST_ROUND = 4 * SECOND;
const PAUSE = 2;
const PARCELS_TO_WARM_UP = 24;
/** Only between rounds can this thread learn that a helper has failed. */
const LONGEST_WAIT = 250;

type Store = (round: Iterable<Parcel>) => void;

/** Reads many transcripts, sharing a large read with worker threads. Call `stop` in the end. */
export class Readers {
  private readonly helpers: Helper[] = [];
  /** The indexes of the jobs that have not been stored to their end. */
  private unfinished = new Set<number>();
  private expected = 0;
  private parcels = 0;
  private restoreOptimiser?: () => void;

  /** Says that more is to be read. Threads start as soon as it is worth it, so that they are ready when the jobs are. */
  expect(bytes: number): void {
    this.expected += bytes;
    if (this.expected < WORTH_A_THREAD || this.helpers.length > 0) return;
    const count = Math.min(MOST_HELPERS, availableParallelism() - 1);
    while (this.helpers.length < count) this.helpers.push(startHelper());
  }

  /**
   * `store` gets the parcels in rounds of a few seconds, during which nothing else runs on this thread, so that each
   * round can be one transaction.
   */
  async read(jobs: ReadJob[], store: Store): Promise<void> {
    const shared: SharedJobs = { jobs, next: new Int32Array(new SharedArrayBuffer(4)) };
    for (const helper of this.helpers) helper.begin(shared);
    this.unfinished = new Set(jobs.keys());
    const own = this.expected >= WORTH_HELPING ? takeJobs(shared) : undefined;
    while (this.unfinished.size > 0 && this.helpers.some((helper) => helper.isRunning())) {
      // Only this thread can store, so it reads only while nothing has arrived.
      this.storeAll(store, () => this.arrived() ?? own?.next().value ?? this.nextArrival());
      if (this.unfinished.size > 0) await setTimeout(PAUSE);
    }
    this.storeAll(store, () => this.arrived());
    // Without a helper that is all of them, and otherwise what a failed one has left.
    const left = readJobs(jobs, [...this.unfinished]);
    this.storeAll(store, () => left.next().value);
  }

  stop(): void {
    for (const helper of this.helpers) helper.stop();
    this.restoreOptimiser?.();
  }

  /** Stores parcels until `next` has none. It takes the first before a round begins, so that none is empty. */
  private storeAll(store: Store, next: () => Packed | undefined): void {
    while (this.unfinished.size > 0) {
      const first = next();
      if (!first) return;
      store(this.round(first, next));
    }
  }

  private *round(first: Packed, next: () => Packed | undefined): Generator<Parcel> {
    const end = Date.now() + LONGEST_ROUND;
    for (let packed: Packed | undefined = first; packed; packed = next()) {
      yield this.open(packed);
      if (this.unfinished.size === 0 || Date.now() > end) return;
    }
  }

  private open(packed: Packed): Parcel {
    if (++this.parcels === PARCELS_TO_WARM_UP) this.restoreOptimiser = slowDownOptimiser();
    const parcel = unpack(packed);
    for (const [job, batch] of parcel) if (batch.last) this.unfinished.delete(job);
    return parcel;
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
