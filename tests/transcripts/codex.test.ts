import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { jsonLines, outputs, putInHome, stored } from '../support/ledger.mjs';
import { codexLines } from '../support/other-agents.mjs';

const { line, tokens, opening, count } = codexLines();
const rollout = (id, lines, folder = 'sessions/2026/06/01') =>
  putInHome(`.codex/${folder}/rollout-2026-06-01T10-00-00-${id}.jsonl`, jsonLines(lines));

test('a request counts when the running total changes, by its own usage or else the difference', async () => {
  const first = count(5, [1000, 10], [1000, 10]);
  const path = rollout('a', [...opening('a'), line(1, 'event_msg', { type: 'token_count', info: null }), first]);
  expect(await stored()).toMatchObject([{ agent: 'codex', input: 500, read: 500, output: 10, cost: 1_525_000 }]);

  appendFileSync(path, jsonLines([first, count(9, [3000, 40])]));
  expect((await stored()).at(-1)).toMatchObject({ input: 1000, read: 1000, output: 30 });
  expect(await outputs()).toEqual([10, 30]);
});

test('an archived copy of a rollout counts once', async () => {
  const lines = [...opening('a'), count(5, [1000, 10], [1000, 10])];
  rollout('a', lines);
  rollout('a', lines, 'archived_sessions');
  expect(await outputs()).toEqual([10]);
});

test("a fork's opening copy of its parent is dropped, whatever its timestamps", async () => {
  const copied = [count(5, [1000, 10], [1000, 10]), count(20, [2000, 30], [1000, 20])];
  rollout('parent', [...opening('parent'), ...copied]);
  rollout('fork', [...opening('fork', { forked_from_id: 'parent' }), ...copied, count(40, [3000, 60], [1000, 30])]);
  const spawned = { source: { subagent: { thread_spawn: { parent_thread_id: 'parent' } } } };
  rollout('child', [...opening('child', spawned), count(50, [600, 40], [600, 40])]);

  expect((await stored()).map(({ session, output }) => `${session} ${output}`)).toEqual([
    'parent 10',
    'parent 20',
    'fork 30',
    'child 40',
  ]);
});

test('without its parent, only the opening burst of a fork is dropped', async () => {
  const burst = [count(0.1, [1000, 10], [1000, 10]), count(0.2, [2000, 30], [1000, 20])];
  rollout('fork', [...opening('fork', { forked_from_id: 'gone' }), ...burst, count(9, [3000, 60], [1000, 30])]);
  expect(await outputs()).toEqual([30]);
});

test('a request that has both kinds of line counts once, and one with only a usage record counts too', async () => {
  const record = (at, response_id, output) =>
    line(at, 'token_usage_record', { response_id, usage: tokens(1000, output) });
  rollout('a', [
    ...opening('a'),
    ...[record(5, 'r1', 10), count(5, [1000, 10], [1000, 10])],
    record(7, 'compaction', 15),
    ...[count(9, [2000, 30], [1000, 20]), record(9, 'r2', 20)],
  ]);
  expect(await outputs()).toEqual([10, 15, 20]);
});

test('the priority tier costs more, and a rollout that names no model is unpriced', async () => {
  const priority = line(1, 'event_msg', { type: 'thread_settings_applied', service_tier: 'priority' });
  rollout('a', [...opening('a'), priority, count(5, [1000, 10], [1000, 10])]);
  rollout('b', [opening('b')[0], count(9, [1000, 10], [1000, 10])]);
  expect((await stored()).map(({ cost }) => cost)).toEqual([3_050_000, null]);
});
