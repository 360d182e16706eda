import { expect, test } from 'vitest';
import { jsonLines, outputs, putInHome, stored } from '../support/ledger.mjs';
import { geminiMessage } from '../support/other-agents.mjs';

const HEADER = { sessionId: 'chat', projectHash: 'abc' };
const chat = (name, content) => putInHome(`.gemini/tmp/shop/chats/${name}`, content);
const withOutput = (output) => ({ tokens: { input: 1, output } });

test('cached tokens are part of the input, and thoughts are billed as output', async () => {
  putInHome('.gemini/tmp/shop/.project_root', '/work/shop\n');
  chat('session-1.jsonl', jsonLines([HEADER, geminiMessage('a', 1), geminiMessage('b', 2, { tokens: null })]));
  expect(await stored()).toMatchObject([
    { agent: 'gemini', session: 'chat', cwd: '/work/shop', input: 610, read: 400, output: 70, cost: 1_512_500 },
  ]);
});

test('an updated message counts once, a rewound one still counts, and so does one that only a $set holds', async () => {
  const [first, updated] = [5, 8].map((output) => geminiMessage('a', 1, withOutput(output)));
  const $set = { messages: [updated, geminiMessage('c', 3, withOutput(2))] };
  chat(
    'session-1.jsonl',
    jsonLines([HEADER, first, updated, geminiMessage('b', 2, withOutput(3)), { $rewindTo: 'b' }, { $set }]),
  );
  expect(await outputs()).toEqual([8, 3, 2]);
});

test('an old chat that is rewritten whole, then resumed in the new form, counts each message once', async () => {
  const messages = [1, 2, 3].map((output) => geminiMessage(`m${output}`, output, withOutput(output)));
  const document = (count) => JSON.stringify({ ...HEADER, messages: messages.slice(0, count) }, null, 2);
  chat('session-1.json', document(1));
  expect(await outputs()).toEqual([1]);
  chat('session-1.json', document(2));
  expect(await outputs()).toEqual([1, 2]);
  chat('session-1.jsonl', jsonLines([HEADER, ...messages]));
  expect(await outputs()).toEqual([1, 2, 3]);
});
