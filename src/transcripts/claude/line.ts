import type { Usage } from '../../pricing/price.ts';
import { count, flag, json, list, type Picked, pick, record, size, text, time } from '../skim/fields.ts';

const COUNTS = {
  input: count('input_tokens'),
  output: count('output_tokens'),
  written: count('cache_creation_input_tokens'),
  write5m: count('cache_creation.ephemeral_5m_input_tokens'),
  write1h: count('cache_creation.ephemeral_1h_input_tokens'),
  read: count('cache_read_input_tokens'),
  searches: count('server_tool_use.web_search_requests'),
  speed: text('speed'),
  tier: text('service_tier'),
  region: text('inference_geo'),
};

const ITERATION = { ...COUNTS, type: text('type'), model: text('model') };

const BLOCK = {
  type: text('type'),
  isError: flag('is_error'),
  textSize: size('text'),
  thinkingSize: size('thinking'),
  signatureSize: size('signature'),
  tool: text('name'),
  inputSize: size('input'),
  command: text('input.command'),
  file: text('input.file_path'),
  notebook: text('input.notebook_path'),
};

/** A line of the conversation. A subagent's also stands within a progress line. */
const MESSAGE = {
  type: text('type'),
  time: time('timestamp'),
  uuid: json('uuid'),
  session: text('sessionId'),
  cwd: text('cwd'),
  branch: text('gitBranch'),
  isSidechain: flag('isSidechain'),
  forkedFrom: text('forkedFrom.sessionId'),
  requestId: text('requestId'),
  requestSession: text('requestSessionId'),
  requestedModel: text('requestedModel'),
  isApiError: flag('isApiErrorMessage'),
  messageId: text('message.id'),
  model: text('message.model'),
  usage: record('message.usage', { ...COUNTS, iterations: list('iterations', ITERATION) }),
  blocks: list('message.content', BLOCK),
  content: json('message.content'),
};

/** All that the reader looks at. Most bytes of a transcript are tool results and repeats, which are not among it. */
export const LINE = {
  ...MESSAGE,
  subtype: text('subtype'),
  isMeta: flag('isMeta'),
  isCompactSummary: flag('isCompactSummary'),
  promptSource: text('promptSource'),
  entrypoint: text('entrypoint'),
  plan: json('planContent'),
  commitHash: text('toolUseResult.gitOperation.commit.sha'),
  sent: record('attachment.sent', { model: text('model') }),
  came: record('attachment.came', { requestId: text('requestId'), usage: record('usage', COUNTS) }),
  prUrl: text('prUrl'),
  prNumber: json('prNumber'),
  prRepository: text('prRepository'),
  inner: record('data.message', MESSAGE),
};

export type Line = Picked<typeof LINE>;
export type Message = Picked<typeof MESSAGE>;
export type Block = Picked<typeof BLOCK>;
export type Iteration = Picked<typeof ITERATION>;

export function usageOf(counts: Picked<typeof COUNTS>): Usage {
  const { write1h } = counts;
  // Before 2.1.152 the flat total can be zero while the split is not.
  const written = Math.max(counts.written, counts.write5m + write1h);
  return {
    input: counts.input,
    output: counts.output,
    write5m: written - write1h,
    write1h,
    read: counts.read,
    searches: counts.searches,
    fast: counts.speed === 'fast',
    // Anthropic's priority tier is paid for in advance, and has no rate of its own.
    flex: counts.tier === 'batch',
    us: counts.region === 'us',
  };
}

/** The same, from the `usage` of a response that has been parsed in full. */
export function parsedUsage(usage: unknown): Usage {
  return usageOf(pick(COUNTS, usage));
}
