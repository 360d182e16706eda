import { basename } from 'node:path';
import { asArray, asObject, asText, asTime, isObject, type JsonObject } from '../../system/json.ts';
import type { Interval } from '../../system/time.ts';
import { activityOf } from '../activity.ts';
import { noteCommitCall, noteCommitResult } from '../commit-calls.ts';
import type { Found, LineReader, Response } from '../records.ts';
import { lengthOf } from '../skim/skim.ts';
import { addBlock, Timeline, type TimelineState } from '../timeline.ts';
import { blocksOf, plannerOf, resultText, textOf, usageOf } from './content.ts';
import { editedFile } from './edits.ts';
import { pullRequestLinkOf } from './pull-request-link.ts';
import { gluedLineIn, skim } from './skim.ts';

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

export class ClaudeReader implements LineReader {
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
    const line = skim(bytes);
    if (!line) {
      const glued = gluedLineIn(bytes);
      if (glued > 0) this.read(bytes.subarray(glued), offset + glued);
      return false;
    }
    const { type } = line;
    if (type === 'assistant') return this.assistant(line, offset);
    if (type === 'progress') return this.progress(line, offset);
    if (type === 'pr-link') this.pullRequest(line);
    if (type === 'attachment') this.modelCall(line);
    const time = type === 'user' || line.subtype === 'compact_boundary' ? asTime(line.timestamp) : undefined;
    if (time === undefined) return true;
    if (type === 'user') this.user(line, time, offset);
    else Object.assign(this.saved, { compactedAt: time, context: undefined });
    return true;
  }

  private progress(line: JsonObject, offset: number): boolean {
    const inner = asObject(asObject(line.data).message);
    return inner.type !== 'assistant' || this.assistant(inner, offset, line);
  }

  /** `outer` is the progress line around a subagent's response, and stands in for the fields that this lacks. */
  private assistant(line: JsonObject, offset: number, outer?: JsonObject): boolean {
    const message = asObject(line.message);
    const reported = message.usage;
    if (!isObject(reported)) return true;
    const time = asTime(line.timestamp ?? outer?.timestamp) ?? this.timeline.state.clock;
    if (time === 0) return false;
    const isMain = !outer && !line.isSidechain;
    const { isApiErrorMessage } = line;
    if (isMain) this.saved.failed = isApiErrorMessage === true;
    if (isApiErrorMessage) this.found.errors.push(time);
    if (isApiErrorMessage && isMain) this.cutShort(time);
    const model = asText(message.model) ?? 'unknown';
    if (model === '<synthetic>') return true;

    const usage = usageOf(reported);
    const { session, cwd, branch } = this.placeOf(line, outer);
    const messageId = asText(message.id) ?? asText(line.requestId) ?? asText(line.uuid) ?? String(time);
    const written = usage.write5m + usage.write1h;
    // Gateways that send no request id may use one message id for everything.
    const id = line.requestId ? messageId : [session, messageId, usage.input, written, usage.read].join(':');
    const response = this.timeline.respond({ id, session, cwd, branch, model, time }, usage);
    const requested = asText(line.requestedModel);
    response.requested = requested === model ? undefined : requested;
    response.copied = session !== (line.sessionId ?? outer?.sessionId ?? session);
    if (isMain) this.saved.context = usage.input + written + usage.read;
    for (const block of blocksOf(line)) this.block(block, response, time, offset);
    const { iterations } = reported;
    if (iterations) this.advice(asArray(iterations), response, model);
    return true;
  }

  private advice(iterations: unknown[], response: Response, model: string): void {
    for (const [index, extra] of iterations.map(asObject).entries()) {
      if (extra.type !== 'advisor_message') continue;
      this.timeline.addCharge(response, `advisor${index}`, asText(extra.model) ?? model, usageOf(extra));
    }
  }

  private block(block: JsonObject, response: Response, time: number, offset: number): void {
    const { type } = block;
    if (type === 'text') addBlock(response.blocks, 'response', lengthOf(block, 'text'));
    // Hidden thinking leaves only its signature, which grows with it.
    if (type === 'thinking')
      addBlock(response.blocks, 'thinking', lengthOf(block, 'thinking') || lengthOf(block, 'signature'));
    const tool = asText(block.name);
    if (!tool) return;
    const input = asObject(block.input);
    const command = asText(input.command);
    const activity = activityOf(tool, command);
    addBlock(response.blocks, activity, lengthOf(block, 'input'));
    const path = activity === 'edit' && editedFile(input, response.cwd);
    if (path) response.edits.push({ path, offset });
    this.saved.tools[tool] = (this.saved.tools[tool] ?? 0) + 1;
    this.saved.asksUser = tool === 'AskUserQuestion' || tool === 'ExitPlanMode';
    if (noteCommitCall(this.found, { session: response.session, time }, command)) this.saved.commits = true;
  }

  private user(line: JsonObject, time: number, offset: number): void {
    const blocks = blocksOf(line);
    if (blocks.some((block) => block.type === 'tool_result')) {
      if (this.saved.commits && !line.forkedFrom) this.commitResult(line, time);
      if (blocks.some((block) => block.is_error === true)) this.found.errors.push(time);
      this.toolEnded(time);
    } else this.userText(line, time, offset);
  }

  private userText(line: JsonObject, time: number, offset: number): void {
    const session = this.sessionOf(line);
    const text = textOf(line);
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
      const scripted = line.promptSource === 'sdk' || asText(line.entrypoint)?.startsWith('sdk');
      const kind = /^<(command-|bash-input)/.test(text) ? 'command' : scripted ? 'script' : 'typed';
      this.found.prompts.push({ session, time, cwd: asText(line.cwd) ?? '', kind, offset });
      const from = plannerOf(line);
      if (from) this.found.handovers.push({ session, from });
    }
  }

  private commitResult(line: JsonObject, time: number): void {
    const session = this.sessionOf(line);
    const hash = asText(asObject(asObject(asObject(line.toolUseResult).gitOperation).commit).sha);
    if (hash) this.found.commits.push({ session, time, hash });
    for (const block of blocksOf(line)) noteCommitResult(this.found, { session, time }, resultText(block));
  }

  private pullRequest(line: JsonObject): void {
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
  private modelCall(line: JsonObject): void {
    const { sent, came } = asObject(line.attachment);
    const time = sent || came ? asTime(line.timestamp) : undefined;
    if (time === undefined) return;
    if (isObject(sent)) {
      this.saved.sentModel = asText(sent.model);
      this.timeline.startTurn(time);
    }
    if (!isObject(came) || !isObject(came.usage)) return;
    const id = `call:${asText(came.requestId) ?? asText(line.uuid) ?? time}`;
    const model = this.saved.sentModel ?? 'unknown';
    this.timeline.respond({ ...this.placeOf(line), id, model, time }, usageOf(came.usage));
  }

  private sessionOf(line: JsonObject): string {
    return asText(line.sessionId) ?? basename(this.path, '.jsonl');
  }

  /** A fork rewrites `sessionId` on the lines that it copies, but names the original, which owns the usage. */
  private placeOf(line: JsonObject, outer?: JsonObject): Pick<Response, 'session' | 'cwd' | 'branch'> {
    const owner =
      asText(line.requestSessionId) ??
      asText(asObject(line.forkedFrom ?? outer?.forkedFrom).sessionId) ??
      asText(line.sessionId ?? outer?.sessionId);
    return {
      session: owner ?? basename(this.path, '.jsonl'),
      cwd: asText(line.cwd ?? outer?.cwd) ?? this.timeline.state.open?.cwd ?? '',
      branch: asText(line.gitBranch ?? outer?.gitBranch) ?? null,
    };
  }
}
