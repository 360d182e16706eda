import type { JsonObject } from '../../system/json.ts';
import { asNumber, isObject, parseJson } from '../../system/json.ts';
import { parseLine } from '../lines.ts';

const HEAD = 900;
const FIRST_TYPE = /"type": ?"([\w-]+)"/;
const BOOKKEEPING = /^(api-request|file-history|call-started|queue-operation|last-prompt)/;
const TOOL_RESULT = /"content": ?\[\{("tool_use_id"|"type": ?"tool_result")/;
const OTHER_PROGRESS = /"data": ?\{("message": ?\{"type": ?"user"|"type": ?"(hook|bash|mcp)_progress")/;
const TIMESTAMP = Buffer.from('","timestamp":"');
const HISTORY = Buffer.from(',"normalizedMessages":');
const LINE_START = Buffer.from('{"parentUuid":');
const RESPONSE_END = Buffer.from('"type":"assistant","uuid"');
const CLOSING_BRACE = 125;

/** A parsed line, the time of a tool result, `skip` for a line that holds nothing to count, or undefined if broken. */
export type Skimmed = JsonObject | number | 'skip' | undefined;

/**
 * Most bytes of a transcript are tool results and repeats, which need no parsing. A line is passed over only when its
 * opening proves what it is; any other spelling or key order is parsed in full, so this never changes a count.
 */
export function skim(line: Buffer, wantsResult: boolean): Skimmed {
  if (line[line.length - 1] !== CLOSING_BRACE) return parseLine(line);
  const head = line.toString('latin1', 0, HEAD);
  const match = FIRST_TYPE.exec(head);
  const type = match?.[1] ?? '';
  if (match && head.endsWith('"attachment":{', match.index) && type !== 'model_call') return 'skip';
  if (match?.index === 1 && BOOKKEEPING.test(type)) return 'skip';
  if (type === 'progress') return OTHER_PROGRESS.test(head) ? 'skip' : (withoutHistory(line) ?? parseLine(line));
  if (type === 'user' && !wantsResult && TOOL_RESULT.test(head)) return resultTime(line) ?? parseLine(line);
  return parseLine(line);
}

/**
 * Where a whole line starts that was appended to one cut off by a crash, or -1. Unless the line is known to be broken,
 * it is searched only if it ends as a response does.
 */
export function gluedLineIn(line: Buffer, isBroken: boolean): number {
  if (!isBroken && line.indexOf(RESPONSE_END, -HEAD) < 0) return -1;
  const at = line.lastIndexOf(LINE_START);
  return at > 0 && parseLine(line.subarray(at)) ? at : -1;
}

function resultTime(line: Buffer): number | undefined {
  const at = line.indexOf(TIMESTAMP);
  // The line's own timestamp follows its uuid; one inside a tool's result does not.
  const around = line.toString('latin1', at - 140, at + 50);
  const [, time] = /"uuid":"[\w-]{36}","timestamp":"([^"]+)"/.exec(around) ?? [];
  return time && !around.includes('"is_error":true') ? asNumber(Date.parse(time)) : undefined;
}

/** A progress line up to where it repeats the subagent's whole conversation. */
function withoutHistory(line: Buffer): JsonObject | undefined {
  const at = line.indexOf(HISTORY);
  const value = at < 0 ? undefined : parseJson(`${line.toString('utf8', 0, at)}}}`);
  if (!isObject(value) || !isObject(value.data) || !isObject(value.data.message)) return undefined;
  return value.sessionId && value.cwd && value.data.message.timestamp ? value : undefined;
}
