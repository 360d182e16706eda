import { existsSync, statSync } from 'node:fs';
import { errorText, isMissing } from '../system/errors.ts';
import type { JsonObject } from '../system/json.ts';
import { agentNamed } from './agents.ts';
import { withTranscript } from './compressed.ts';
import { FileEnds, fingerprint } from './file-ends.ts';
import { eachLine, parseLine, readDocument, readLines, readRuns } from './lines.ts';
import {
  type EditQuery,
  type Found,
  type LineAgent,
  type LineReader,
  nothingFound,
  type Response,
  type Store,
  type TextChange,
  totalTokens,
} from './records.ts';
import { UnknownFormat } from './unknown-format.ts';
import type { Unreadable } from './walk.ts';

/** How far a transcript has been read. */
export interface Position {
  offset: number;
  /** Tells whether what has been read is still the same. See file-ends.ts. */
  fingerprint: number;
  brokenLines: number;
  state?: object;
  /** What it has held so far. `doctor` notices by this that an agent has changed its format. */
  held?: Held;
}

export interface Held {
  usage: boolean;
  prompts: boolean;
  /** It carries on another session's work, so it needs no prompt. */
  handover: boolean;
}

export interface ReadJob {
  agent: string;
  path: string;
  position?: Position;
}

export interface Batch extends Omit<Found, 'responses'> {
  responses: Response[];
  /** Missing when the file could not be read. */
  position?: Position;
  problem?: Omit<Unreadable, 'path'>;
  bytes: number;
  last: boolean;
}

interface RecordPlace {
  agent: string;
  path: string;
  offset: number;
  /** Of the prompt, or of the response that made the edit. */
  time: number;
}

const RECORD_BYTES = 8 * 1024;
const BATCH_BYTES = 16 * 1024 * 1024;

/** Reads what is new in one transcript, in batches that each end at a position safe to resume from. */
export function* readTranscript(job: ReadJob): Generator<Batch> {
  const { agent, path } = job;
  for (let { position } = job; ; ) {
    const batch = readBatch({ agent, path, position });
    yield batch;
    if (batch.last) return;
    position = structuredClone(batch.position);
  }
}

/** The text of a prompt, or undefined once its transcript is gone. */
export function readPrompt(at: RecordPlace): string | undefined {
  const record = readRecord(at);
  return record && agentNamed(at.agent).promptText(record, at.time);
}

/** What an edit changed. Empty once its transcript is gone. */
export function readEdit(transcript: Pick<RecordPlace, 'agent' | 'path'>, edit: EditQuery): TextChange[] {
  const { editText } = agentNamed(transcript.agent);
  const record = editText && readRecord({ ...transcript, offset: edit.offset, time: edit.time });
  return record ? editText(record, edit) : [];
}

function readRecord({ agent: name, path, offset, time }: RecordPlace): JsonObject | undefined {
  const agent = agentNamed(name);
  let record: JsonObject | undefined;
  const take = (line: Buffer): false => {
    record = parseLine(line);
    return false;
  };
  try {
    if (agent.store) return agent.store.record(path, offset, time);
    const isDocument = agent.isDocument?.(path);
    withTranscript(path, (fd) => (isDocument ? take(readDocument(fd)) : readLines(fd, offset, take, RECORD_BYTES)));
  } catch {
    // Reading the transcripts reports a file that cannot be read.
  }
  return record;
}

function readBatch(job: ReadJob): Batch {
  const agent = agentNamed(job.agent);
  try {
    return agent.store ? readStore(agent.store, job) : withTranscript(job.path, (fd) => readFrom(fd, agent, job));
  } catch (error) {
    const problem = { cause: errorText(error), isUnknownFormat: error instanceof UnknownFormat };
    const isGone = isMissing(error) && !existsSync(job.path);
    return { ...batchOf(nothingFound(), undefined, 0, true), problem: isGone ? undefined : problem };
  }
}

/** A store's `offset` serves only to show progress. */
function readStore(store: Store, { path, position }: ReadJob): Batch {
  const { found, state, broken, done } = store.read(path, position?.state);
  const from = position?.offset ?? 0;
  const offset = Math.max(from, Math.round(statSync(path).size * done));
  const brokenLines = (position?.brokenLines ?? 0) + broken;
  const held = heldAfter(found, position?.held);
  return batchOf(found, { offset, fingerprint: 0, brokenLines, state, held }, offset - from, done === 1);
}

function readFrom(fd: number, agent: LineAgent, { path, position }: ReadJob): Batch {
  const resumed = position?.offset && fingerprint(fd, position.offset) === position.fingerprint ? position : undefined;
  const found = nothingFound();
  const reader = agent.reader(path, found, resumed?.state);
  const from = resumed?.offset ?? 0;
  let brokenLines = resumed?.brokenLines ?? 0;
  let last = true;
  const ends = new FileEnds();
  const readInFull = (line: Buffer, at: number): undefined => {
    const isBlank = line.length < 16 && line.toString().trim() === '';
    if (!isBlank && !readLine(reader, line, at)) brokenLines++;
  };
  const take = (lines: Buffer, at: number): boolean => {
    ends.note(lines, at);
    if (!reader.skim?.(lines, at, readInFull)) eachLine(lines, at, readInFull);
    last = at - from < BATCH_BYTES;
    return last;
  };
  let offset = 0;
  if (agent.isDocument?.(path)) readInFull(readDocument(fd), 0);
  else offset = readRuns(fd, from, take, { into: reader.buffer });
  const held = resumed && !resumed.held ? undefined : heldAfter(found, resumed?.held);
  const reached = { offset, fingerprint: ends.fingerprint(fd, offset), brokenLines, state: reader.state(), held };
  return batchOf(found, reached, offset - from, last);
}

function batchOf(found: Found, position: Position | undefined, bytes: number, last: boolean): Batch {
  const { prompts, commits, handovers, pullRequests, errors } = found;
  const responses = [...found.responses.values()];
  return { responses, prompts, commits, handovers, pullRequests, errors, position, bytes, last };
}

/** A line that is too deep or too large for a reader is a broken one, and takes no other line with it. */
function readLine(reader: LineReader, line: Buffer, offset: number): boolean {
  try {
    return reader.read(line, offset);
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}

function heldAfter({ responses, prompts, handovers }: Found, before: Held | undefined): Held {
  return {
    usage: before?.usage || [...responses.values()].some((response) => totalTokens(response) > 0),
    prompts: before?.prompts || prompts.length > 0,
    handover: before?.handover || handovers.length > 0,
  };
}
