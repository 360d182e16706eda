import type { JsonObject } from '../../system/json.ts';
import { parseLine } from '../lines.ts';
import { type Shape, skimmer } from '../skim/skim.ts';

const wholeValues = (names: string): Shape => Object.fromEntries(names.split(/\s+/).map((name) => [name, true]));

const USAGE: Shape = {
  ...wholeValues(`input_tokens output_tokens cache_creation_input_tokens cache_read_input_tokens
    service_tier speed inference_geo iterations`),
  cache_creation: wholeValues('ephemeral_5m_input_tokens ephemeral_1h_input_tokens'),
  server_tool_use: wholeValues('web_search_requests'),
};

const BLOCK: Shape = {
  ...wholeValues('type text thinking signature name content is_error'),
  input: wholeValues('command file_path notebook_path'),
};

/** A line of the conversation. A subagent's also stands within a progress line. */
const MESSAGE: Shape = {
  ...wholeValues(`type timestamp sessionId cwd gitBranch isSidechain forkedFrom
    requestId requestSessionId requestedModel isApiErrorMessage`),
  message: {
    ...wholeValues('id model'),
    usage: USAGE,
    content: [BLOCK],
  },
};

const LINE: Shape = {
  ...MESSAGE,
  ...wholeValues('subtype isMeta isCompactSummary promptSource entrypoint planContent'),
  toolUseResult: wholeValues('gitOperation'),
  attachment: wholeValues('sent came'),
  data: { message: MESSAGE },
};

const LINE_START = Buffer.from('{"parentUuid":');

let skimLine: typeof parseLine | undefined;

/** Most bytes of a transcript are tool results and repeats, which the reader never looks at. */
export function skim(line: Buffer): JsonObject | undefined {
  skimLine ??= skimmer(LINE);
  return skimLine(line);
}

/** Where a whole line starts that was appended to this one, which a crash cut off. Otherwise -1. */
export function gluedLineIn(line: Buffer): number {
  const at = line.lastIndexOf(LINE_START);
  return at > 0 && parseLine(line.subarray(at)) ? at : -1;
}
