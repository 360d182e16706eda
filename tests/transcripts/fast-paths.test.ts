import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ClaudeReader } from '../../src/transcripts/claude/reader.ts';
import { eachLine } from '../../src/transcripts/lines.ts';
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
const counts = {
  input_tokens: fc.nat(9),
  output_tokens: fc.nat(999),
  cache_read_input_tokens: fc.nat(9),
  cache_creation_input_tokens: fc.nat(9),
  cache_creation: maybe(object({ ephemeral_5m_input_tokens: fc.nat(9), ephemeral_1h_input_tokens: fc.nat(9) })),
  server_tool_use: maybe(object({ web_search_requests: fc.nat(2) })),
  speed: fc.constantFrom('fast', 'standard'),
  service_tier: fc.constantFrom('batch', 'standard', null),
  inference_geo: fc.constantFrom('us', ''),
};
const iteration = object({ type: fc.constantFrom('message', 'advisor_message'), output_tokens: fc.nat(99) });
const usage = object({ ...counts, iterations: maybe(fc.array(iteration, { maxLength: 2 })) });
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
    content: fc.oneof({ arbitrary: fc.array(block, { maxLength: 2 }), weight: 5 }, text),
    usage,
  }),
  requestId: maybe(fc.constant('req')),
  requestedModel: maybe(fc.constant('claude-opus-4-6')),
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

function read(values, take) {
  const found = nothingFound();
  const reader = new ClaudeReader('/transcript.jsonl', found);
  take(reader, Buffer.from(values.map((value) => JSON.stringify(value)).join('\n')));
  return { found, state: reader.state() };
}

const inFull = (reader, lines) => eachLine(lines, 100, (each, offset) => reader.read(each, offset));
const skimming = (reader, lines) => reader.skim(lines, 100, (each) => expect.fail(`Not skimmed: ${each}`));

test('skimming lines finds exactly what parsing each in full does', () => {
  const property = fc.property(fc.array(line, { minLength: 4, maxLength: 12 }), (values) => {
    expect(read(values, skimming)).toEqual(read(values, inFull));
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test('what a worker thread has read arrives unchanged, but for what is stored as JSON', () => {
  const transcripts = fc.array(fc.array(line, { minLength: 4, maxLength: 8 }), { maxLength: 2 });
  const property = fc.property(transcripts, (all) => {
    const batches = all.map((values, job) => {
      const { found, state } = read(values, inFull);
      const position = job === 0 ? { state } : undefined;
      return [job, { ...found, responses: [...found.responses.values()], position, bytes: 1, last: true }];
    });
    const storable = ({ responses, position, ...rest }) => ({
      ...rest,
      responses: responses.map((each) => ({ ...each, blocks: JSON.stringify(each.blocks) })),
      position: JSON.stringify(position),
    });
    expect(unpack(structuredClone(pack(batches)))).toEqual(batches.map(([job, batch]) => [job, storable(batch)]));
  });
  fc.assert(property, { seed: 7, numRuns: 50 });
});
