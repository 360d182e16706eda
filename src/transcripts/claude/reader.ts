import { basename } from 'node:path';
import { asText } from '../../system/json.ts';
import { memoize } from '../../system/lists.ts';
import type { Interval } from '../../system/time.ts';
import { activityOf } from '../activity.ts';
import { noteCommitCall, noteCommitResult } from '../commit-calls.ts';
import { parseLine } from '../lines.ts';
import type { Found, LineReader, Response } from '../records.ts';
import { pick } from '../skim/fields.ts';
import { skimmer } from '../skim/skim.ts';
import { addBlock, Timeline, type TimelineState } from '../timeline.ts';
import { blocksIn, plannerOf, resultText, textIn } from './content.ts';
import { editedPath } from './edits.ts';
import { type Block, type Iteration, LINE, type Line, type Message, usageOf } from './line.ts';
import { pullRequestLinkOf } from './pull-request-link.ts';

export interface ClaudeState {
  timeline?: TimelineState;
  /** The model of the compaction request whose answer comes next. */
  sentModel?: string;
  /** Whether the running tool waits for the user, whose time is not the agent's. */
  asksUser?: boolean;
  /** Whether the running tool may report a commit. */
  commits?: boolean;
  /** For the live views: */
  failed?: boolean;
  compactedAt?: number;
  /** The latest turn that Esc or an API error ended, perhaps before any response. */
  cutShort?: Interval;
  context?: number;
  tools: Record<string, number>;
}

const NOT_A_PROMPT = /^<(local-command-|bash-std)/;
const LINE_START = Buffer.from('{"parentUuid":');

const skimmerOf = memoize(skimmer<typeof LINE>);

export class ClaudeReader implements LineReader {
  private readonly skimmer = skimmerOf(LINE);
  readonly buffer = this.skimmer?.buffer;
  private readonly saved: ClaudeState;
  private readonly timeline: Timeline;
  private readonly found: Found;
  private readonly path: string;

  constructor(path: string, found: Found, saved: ClaudeState = { tools: {} }) {
    this.path = path;
    this.found = found;
    this.saved = saved;
    this.timeline = new Timeline(found, saved.timeline);
  }

  state(): ClaudeState {
    this.saved.timeline = this.timeline.state;
    return this.saved;
  }

  read(bytes: Buffer, offset: number): boolean {
    const parsed = parseLine(bytes);
    if (parsed) return this.take(pick(LINE, parsed), offset);
    // After a crash has cut a line off, the next is appended to it.
    const glued = bytes.lastIndexOf(LINE_START);
    if (glued > 0) this.read(bytes.subarray(glued), offset + glued);
    return false;
  }

  skim(lines: Buffer, offset: number, readInFull: (line: Buffer, offset: number) => void): boolean {
    if (!this.skimmer) return false;
    return this.skimmer.skim(lines, (line, start, end) => {
      if (!line || !this.take(line, offset + start)) readInFull(lines.subarray(start, end), offset + start);
    });
  }

  /** False, with nothing taken, if the line makes no sense. */
  private take(line: Line, offset: number): boolean {
    const { type, time } = line;
    if (type === 'assistant') return this.assistant(line, offset);
    if (type === 'progress') {
      const { inner } = line;
      return inner?.type !== 'assistant' || this.assistant(inner, offset, line);
    }
    if (type === 'pr-link') this.pullRequest(line);
    if (time === undefined) return true;
    if (type === 'attachment') this.modelCall(line, time);
    if (type === 'user') this.user(line, time, offset);
    else if (line.subtype === 'compact_boundary') Object.assign(this.saved, { compactedAt: time, context: undefined });
    return true;
  }

  /** `outer` is the progress line around a subagent's response, and stands in for the fields that this lacks. */
  private assistant(line: Message, offset: number, outer?: Line): boolean {
    const reported = line.usage;
    if (!reported) return true;
    const time = line.time ?? outer?.time ?? this.timeline.state.clock;
    if (time === 0) return false;
    const isMain = !outer && !line.isSidechain;
    const { isApiError, requestId, requestedModel, model = 'unknown', blocks } = line;
    if (isMain) this.saved.failed = isApiError;
    if (isApiError) this.found.errors.push(time);
    if (isApiError && isMain) this.cutShort(time);
    if (model === '<synthetic>') return true;

    const usage = usageOf(reported);
    const { session, cwd, branch } = this.placeOf(line, outer);
    const messageId = line.messageId ?? requestId ?? asText(line.uuid) ?? String(time);
    const written = usage.write5m + usage.write1h;
    // Gateways that send no request id may use one message id for everything.
    const id = requestId ? messageId : [session, messageId, usage.input, written, usage.read].join(':');
    const response = this.timeline.respond({ id, session, cwd, branch, model, time }, usage);
    response.requested = requestedModel === model ? undefined : requestedModel;
    response.copied = session !== (line.session ?? outer?.session ?? session);
    if (isMain) this.saved.context = usage.input + written + usage.read;
    for (const block of blocks) this.block(block, response, time, offset);
    const plainText = blocks.length === 0 && line.content;
    if (typeof plainText === 'string') addBlock(response.blocks, 'response', plainText.length);
    const { iterations } = reported;
    if (iterations.length > 0) this.advice(iterations, response, model);
    return true;
  }

  private advice(iterations: Iteration[], response: Response, model: string): void {
    iterations.forEach((extra, index) => {
      if (extra.type !== 'advisor_message') return;
      this.timeline.addCharge(response, `advisor${index}`, extra.model ?? model, usageOf(extra));
    });
  }

  private block(block: Block, response: Response, time: number, offset: number): void {
    const { type, tool, command } = block;
    if (type === 'text') addBlock(response.blocks, 'response', block.textSize);
    // Hidden thinking leaves only its signature, which grows with it.
    if (type === 'thinking') addBlock(response.blocks, 'thinking', block.thinkingSize || block.signatureSize);
    if (!tool) return;
    const activity = activityOf(tool, command);
    addBlock(response.blocks, activity, block.inputSize);
    const path = activity === 'edit' && editedPath(response.cwd, block.file ?? block.notebook);
    if (path) response.edits.push({ path, offset });
    this.saved.tools[tool] = (this.saved.tools[tool] ?? 0) + 1;
    this.saved.asksUser = tool === 'AskUserQuestion' || tool === 'ExitPlanMode';
    if (noteCommitCall(this.found, { session: response.session, time }, command)) this.saved.commits = true;
  }

  private user(line: Line, time: number, offset: number): void {
    const { blocks } = line;
    if (blocks.some((block) => block.type === 'tool_result')) {
      if (this.saved.commits && !line.forkedFrom) this.commitResult(line, time);
      if (blocks.some((block) => block.isError)) this.found.errors.push(time);
      this.toolEnded(time);
    } else this.userText(line, time, offset);
  }

  private userText(line: Line, time: number, offset: number): void {
    const session = this.sessionOf(line);
    const text = textIn(line.content);
    if (text.startsWith('[Request interrupted')) {
      this.cutShort(time);
      this.toolEnded(time);
    } else if (text.startsWith('<task-notification')) this.timeline.startTurn(time);
    else if (line.isMeta || line.isCompactSummary || NOT_A_PROMPT.test(text)) this.timeline.skipTo(time);
    else {
      this.timeline.startTurn(time);
      this.saved.commits = false;
      if (line.isSidechain) return;
      this.saved.failed = false;
      const scripted = line.promptSource === 'sdk' || line.entrypoint?.startsWith('sdk');
      const kind = /^<(command-|bash-input)/.test(text) ? 'command' : scripted ? 'script' : 'typed';
      this.found.prompts.push({ session, time, cwd: line.cwd ?? '', kind, offset });
      const from = line.plan !== undefined && plannerOf(text);
      if (from) this.found.handovers.push({ session, from });
    }
  }

  private commitResult(line: Line, time: number): void {
    const session = this.sessionOf(line);
    if (line.commitHash) this.found.commits.push({ session, time, hash: line.commitHash });
    for (const block of blocksIn(line.content)) noteCommitResult(this.found, { session, time }, resultText(block));
  }

  private pullRequest(line: Line): void {
    const link = pullRequestLinkOf(line, basename(this.path, '.jsonl'), this.timeline.state.clock);
    if (link) this.found.pullRequests.push(link);
  }

  private toolEnded(time: number): void {
    if (this.saved.asksUser) this.timeline.startTurn(time);
    else this.timeline.workUntil(time);
  }

  private cutShort(time: number): void {
    this.saved.cutShort = [this.timeline.state.turn || time, time];
  }

  /** A compaction request: one line for what was sent, a later one for what came back. */
  private modelCall(line: Line, time: number): void {
    const { sent, came } = line;
    if (sent) {
      this.saved.sentModel = sent.model;
      this.timeline.startTurn(time);
    }
    if (!came?.usage) return;
    const id = `call:${came.requestId ?? asText(line.uuid) ?? time}`;
    const model = this.saved.sentModel ?? 'unknown';
    this.timeline.respond({ ...this.placeOf(line), id, model, time }, usageOf(came.usage));
  }

  private sessionOf(line: Line): string {
    return line.session ?? basename(this.path, '.jsonl');
  }

  /** A fork rewrites `sessionId` on the lines that it copies, but names the original, which owns the usage. */
  private placeOf(line: Message, outer?: Line): Pick<Response, 'session' | 'cwd' | 'branch'> {
    const owner = line.requestSession ?? line.forkedFrom ?? outer?.forkedFrom ?? line.session ?? outer?.session;
    return {
      session: owner ?? basename(this.path, '.jsonl'),
      cwd: line.cwd ?? outer?.cwd ?? this.timeline.state.open?.cwd ?? '',
      branch: line.branch ?? outer?.branch ?? null,
    };
  }
}
