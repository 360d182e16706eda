import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Readers } from '../../src/transcripts/threads/readers.ts';
import { put } from '../support/machine.mjs';
import { inHome } from '../support/repositories.mjs';

/** More than may wait for one helper. */
const FILES = 60;

/** Each is large enough to be a parcel of its own. */
function jobs() {
  const path = inHome('session.jsonl');
  const prompt = { type: 'user', timestamp: '2026-06-01T09:00:00.000Z', message: { content: 'Add the cart' } };
  const filler = `${JSON.stringify({ type: 'attachment', content: 'x'.repeat(100_000) })}\n`;
  put(path, `${JSON.stringify(prompt)}\n${filler.repeat(22)}`);
  return Array.from({ length: FILES }, () => ({ agent: 'claude', path }));
}

async function readMany(all, bytes, store) {
  const readers = new Readers();
  readers.expect(bytes);
  await readers.read(all, store).finally(() => readers.stop());
}

test.each([
  ['by helpers', 100e6],
  ['by both', 5e9],
])('every transcript read %s is stored once, also when storing falls far behind', async (_, bytes) => {
  const stored = [];
  await readMany(jobs(), bytes, (round) => {
    if (stored.length === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700);
    for (const parcel of round) stored.push(...parcel.map(([job, { prompts }]) => [job, prompts.length]));
  });
  expect(stored.sort(([a], [b]) => a - b)).toEqual(Array.from({ length: FILES }, (_, job) => [job, 1]));
});

test('when the helpers die, this thread reads it all', async () => {
  const kill = (worker) => worker.terminate();
  process.on('worker', kill);
  onTestFinished(() => process.off('worker', kill));
  const finished = new Set();
  const readers = new Readers();
  readers.expect(100e6);
  await setImmediate();
  await readers.read(jobs(), (round) => {
    for (const parcel of round) for (const [job, { last }] of parcel) if (last) finished.add(job);
  });
  readers.stop();
  expect(finished.size).toBe(FILES);
});

test('a failure to store ends the read, and its threads', async () => {
  // A thread is announced only once the event loop turns, and an earlier test's must not be counted.
  await setImmediate();
  const threads = [];
  const note = (worker) => threads.push(worker);
  process.on('worker', note);
  onTestFinished(() => process.off('worker', note));
  const reading = readMany(jobs(), 100e6, () => {
    throw new Error('The disk is full');
  });
  await expect(reading).rejects.toThrow('The disk is full');
  await setImmediate();
  expect(threads.length).toBe(Math.min(2, availableParallelism() - 1));
  await expect.poll(() => threads.filter(({ threadId }) => threadId !== -1).length, { timeout: 60_000 }).toBe(0);
});
