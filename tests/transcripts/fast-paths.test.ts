import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ClaudeReader } from '../../src/transcripts/claude/reader.ts';
import { skim } from '../../src/transcripts/claude/skim.ts';
import { nothingFound } from '../../src/transcripts/records.ts';
import { pack, unpack } from '../../src/transcripts/threads/parcels.ts';

const UUID = '105614e8-ae2e-46c9-8d86-8e307157ae85';
const LOOKALIKES = [
  '"type":"progress"',
  '"attachment":{"type":"x"',
  '"content":[{"tool_use_id"',
  `]},"uuid":"${UUID}","timestamp":"2020-01-01T00:00:00.000Z"`,
  '"is_error":true',
  ',"normalizedMessages":',
  '[main 1a2b3c4] Add the cart',
  '합계 \\ \n',
  'x'.repeat(1000),
];

const text = fc.array(fc.constantFrom(...LOOKALIKES), { maxLength: 3 }).map((parts) => parts.join(''));
const maybe = (value) => fc.option(value, { nil: undefined, freq: 2 });

/** Its keys are in the client's order, or now and then in any other. */
const object = (fields) => {
  const names = Object.keys(fields);
  const values = names.map((name) => (fields[name] instanceof fc.Arbitrary ? fields[name] : fc.constant(fields[name])));
  const order = fc.oneof(
    { arbitrary: fc.constant(names), weight: 4 },
    fc.shuffledSubarray(names, { minLength: names.length }),
  );
  return fc
    .tuple(order, ...values)
    .map(([keys, ...chosen]) => Object.fromEntries(keys.map((key) => [key, chosen[names.indexOf(key)]])));
};

const timestamp = fc.nat(600).map((second) => new Date(Date.UTC(2026, 0, 1, 0, 0, second)).toISOString());
const place = {
  cwd: fc.constantFrom('/work/shop', '/work/가게'),
  sessionId: fc.constantFrom('one', 'two'),
  gitBranch: fc.constantFrom('main', 'cart'),
};
const usage = object({ input_tokens: fc.nat(9), output_tokens: fc.nat(999), cache_read_input_tokens: fc.nat(9) });
// Tools' inputs and results may hold any keys, also those of a transcript's own lines.
const foreign = object({
  type: fc.constantFrom('user', 'progress', 'text'),
  uuid: UUID,
  timestamp,
  normalizedMessages: maybe(text),
  text,
});

const block = fc.oneof(
  object({ type: 'text', text }),
  object({ type: 'thinking', thinking: text, signature: 'abc' }),
  object({ type: 'tool_use', name: 'Edit', input: object({ file_path: 'cart.ts', new_string: text }) }),
  object({ type: 'tool_use', name: 'Bash', input: { command: 'git commit -m "Add the cart"' } }),
  object({ type: 'tool_use', name: fc.constantFrom('AskUserQuestion', 'mcp__any'), input: foreign }),
);
const response = {
  message: object({
    id: fc.constantFrom('a', 'b', 'c'),
    type: 'message',
    model: 'claude-sonnet-4-6',
    content: fc.array(block, { maxLength: 2 }),
    usage,
  }),
  requestId: maybe(fc.constant('req')),
  type: 'assistant',
  uuid: UUID,
  timestamp,
};
const result = object({ tool_use_id: 'toolu_1', type: 'tool_result', content: text, is_error: maybe(fc.boolean()) });
const user = (content) => ({ type: 'user', message: object({ role: 'user', content }), uuid: UUID, timestamp });
const results = user(fc.array(result, { minLength: 1, maxLength: 2 }));
const progress = fc.oneof(
  object({
    message: object(response),
    normalizedMessages: maybe(fc.array(object(response), { maxLength: 1 })),
    type: 'agent_progress',
  }),
  object({ message: object(results), type: 'agent_progress' }),
  object({ type: 'bash_progress', output: text }),
);
const attachment = fc.oneof(
  object({ type: 'todo_reminder', content: text }),
  object({ type: 'model_call', came: object({ requestId: 'compact', usage }) }),
);

const kinds = [
  response,
  user(text),
  { ...results, toolUseResult: maybe(foreign) },
  { type: 'progress', data: progress, uuid: UUID, timestamp, forkedFrom: maybe(object({ sessionId: 'first' })) },
  { attachment, type: 'attachment', uuid: UUID, timestamp },
];
const line = fc.oneof(
  ...kinds.flatMap((fields) => [
    object({ parentUuid: null, isSidechain: fc.boolean(), ...place, ...fields }),
    object({ parentUuid: null, isSidechain: false, ...fields, ...place }),
  ]),
  object({ type: 'file-history-snapshot', snapshot: foreign }),
);

function read(lines) {
  const found = nothingFound();
  const reader = new ClaudeReader('/transcript.jsonl', found);
  const whole = lines.map((each, index) => reader.read(Buffer.from(each), index));
  return { found, whole, state: reader.state() };
}

test('skimming lines finds exactly what parsing each in full does', () => {
  const property = fc.property(fc.array(line, { minLength: 4, maxLength: 12 }), (values) => {
    const lines = values.map((value) => JSON.stringify(value));
    // The scanner leaves a line with white space to the parser. Only then can the line's fields be listed.
    const parsedInFull = lines.map((each) => `${each} `);
    expect(parsedInFull.map((each) => skim(Buffer.from(each)))).toEqual(values);
    expect(lines.flatMap((each) => Object.keys(skim(Buffer.from(each))))).toEqual([]);
    expect(read(lines)).toEqual(read(parsedInFull));
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
});

test('what a worker thread has read arrives unchanged', () => {
  const property = fc.property(fc.array(line, { minLength: 4, maxLength: 12 }), (values) => {
    const { found, state } = read(values.map((value) => JSON.stringify(value)));
    const batch = { ...found, responses: [...found.responses.values()], position: { state }, bytes: 1, last: true };
    expect(unpack(pack([[3, batch]]))).toEqual([[3, batch]]);
  });
  fc.assert(property, { seed: 7, numRuns: 50 });
});
