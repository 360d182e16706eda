import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { jsonLines } from '../support/ledger.mjs';
import { codexLines, geminiMessage } from '../support/other-agents.mjs';
import { installed } from '../support/setup.mjs';

test("Codex's and Gemini CLI's work is charged to the commits of the files that they edited", async () => {
  const { home, repo } = await installed();
  const start = Date.now() - 60_000;
  const { opening, patch, count } = codexLines(start);
  const rollout = [...opening('a', {}, repo.path), patch(4, 'codex.txt'), count(5, [1000, 10], [1000, 10])];
  home.put('.codex/sessions/2026/06/01/rollout-a.jsonl', jsonLines(rollout));
  const projectHash = createHash('sha256').update(repo.path).digest('hex');
  const toolCalls = [{ name: 'write_file', args: { file_path: 'gemini.txt' } }];
  const messages = [geminiMessage('m', 5, { toolCalls }, start)];
  home.put(`.gemini/tmp/${projectHash}/chats/session-1.json`, { sessionId: 'chat', projectHash, messages });
  repo.put('gemini.txt', 'new\n');

  await repo.commit('By Codex', { 'codex.txt': 'new\n' });
  await repo.commit('By Gemini', { 'gemini.txt': 'new\n' });

  expect(await repo.entries()).toMatchObject([
    { model: 'gpt-5.4', costUsd: 0.001525 },
    { model: 'gemini-2.5-pro', costUsd: 0.0015125 },
  ]);
  const report = await repo.json(['report', '--by', 'agent']);
  expect(report).toMatchObject({ rows: [{ key: 'codex' }, { key: 'gemini' }], uncommitted: { costUsd: 0 } });
});
