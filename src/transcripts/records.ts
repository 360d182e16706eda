import type { Usage } from '../pricing/price.ts';
import type { JsonObject } from '../system/json.ts';
import type { Environment } from '../system/places.ts';
import type { Activity } from './activity.ts';
import type { Listing } from './walk.ts';

/** One API response. Readers may report the same id again, with higher counts. */
export interface Response extends Usage {
  id: string;
  session: string;
  /** An absolute path, or `sha256:<hash of the path>` where the agent records no more than that. */
  cwd: string;
  branch: string | null;
  model: string;
  /** The model that was asked for, when the response names another. */
  requested?: string;
  time: number;
  /** When its turn began; for a subagent, or work taken up again after a wait, when that began. */
  turn: number;
  /** The agent worked on it, and on the tools it called, from `started` for `worked` milliseconds. */
  started: number;
  worked: number;
  /** Whether the transcript says that this is a copy from another session. */
  copied: boolean;
  /** Characters of output for each activity. */
  blocks: Partial<Record<Activity, number>>;
  edits: Edit[];
}

/** Where an edit is. Its text stays in the transcript. */
export interface Edit {
  /** The edited file, as an absolute path. */
  path: string;
  /** Of the record that holds the tool call, in the same terms as a prompt's. */
  offset: number;
}

/** An edit that is being read back, with the `time` and `cwd` of its response. */
export interface EditQuery extends Edit {
  time: number;
  cwd: string;
}

/** Text that an edit replaced. A whole new file has no `before`. Lines that are in both count as unchanged. */
export interface TextChange {
  before: string;
  after: string;
}

/** Where a prompt is. Its text stays in the transcript. */
export interface Prompt {
  session: string;
  time: number;
  cwd: string;
  kind: 'typed' | 'script' | 'command';
  offset: number;
}

/** A session's `git commit` call, or a commit that its tool result reports. See commit-calls.ts. */
export interface SessionCommit {
  session: string;
  time: number;
  /** Perhaps abbreviated. Only a result has one. */
  hash?: string;
  subject?: string;
  branch?: string;
  amends?: boolean;
}

/** A session that carries on the work of another: it took over its plan, or is its subagent under an id of its own. */
export interface Handover {
  session: string;
  from: string;
}

/** A pull request that a session has opened. */
export interface PullRequestLink {
  session: string;
  time: number;
  /** Such as `acme/shop`. Empty when the transcript does not say. */
  repository: string;
  number: number;
}

export interface Found {
  responses: Map<string, Response>;
  prompts: Prompt[];
  commits: SessionCommit[];
  handovers: Handover[];
  pullRequests: PullRequestLink[];
  /** When a request or a tool failed. */
  errors: number[];
}

export interface LineReader {
  /** Takes one line. False when it is broken. */
  read: (line: Buffer, offset: number) => boolean;
  /**
   * Takes many lines at once, which is quicker, and passes any that it cannot to `readInFull`.
   * False if it has taken none, so that each has to be read.
   */
  skim?: (lines: Buffer, offset: number, readInFull: (line: Buffer, offset: number) => void) => boolean;
  /** Lines that are read into this are skimmed without being copied. */
  buffer?: Buffer;
  /** What the next read needs in order to go on from here. */
  state: () => object;
}

/** One batch from a store. */
export interface StoreRead {
  found: Found;
  /** What the next read needs in order to go on from here. */
  state: object;
  /** How many new records made no sense. */
  broken: number;
  /** The share of the records that have been passed. It is 1 only after the last batch. */
  done: number;
}

/** Sessions that are kept in a database. Its records change in place, and an `offset` is the number of a row. */
export interface Store {
  /** Changes with every write. It begins as the file's own stamp does. */
  stamp: (path: string) => string;
  read: (path: string, saved: object | undefined) => StoreRead;
  record: (path: string, offset: number, time: number) => JsonObject | undefined;
}

interface AgentBase {
  name: string;
  /** Its name in messages. */
  label: string;
  /** Where it keeps its sessions when it runs in this environment. */
  folders: (env: Environment) => string[];
  /** Folders on this machine that no environment needs to name. */
  otherFolders?: () => string[];
  transcriptsIn: (folder: string) => Listing;
  /** For subagents that have a transcript but no session of their own. */
  isSubagent?: (path: string) => boolean;
  promptText: (record: JsonObject, time: number) => string | undefined;
  /** What the record at an edit's offset does to that file. Without any, the path alone is the evidence. */
  editText?: (record: JsonObject, edit: EditQuery) => TextChange[];
}

/** An agent whose transcripts are files of JSON lines. */
export interface LineAgent extends AgentBase {
  /** A transcript that is one JSON document, rewritten whole. It reaches the reader as a single line. */
  isDocument?: (path: string) => boolean;
  reader: (path: string, found: Found, saved: object | undefined) => LineReader;
  store?: undefined;
}

export interface StoreAgent extends AgentBase {
  store: Store;
}

/** Everything that Worklog knows about one coding agent. */
export type Agent = LineAgent | StoreAgent;

export function nothingFound(): Found {
  return { responses: new Map(), prompts: [], commits: [], handovers: [], pullRequests: [], errors: [] };
}

export function totalTokens(usage: Pick<Usage, 'input' | 'output' | 'write5m' | 'write1h' | 'read'>): number {
  return usage.input + usage.output + usage.write5m + usage.write1h + usage.read;
}

export const NO_USAGE: Usage = {
  input: 0,
  output: 0,
  write5m: 0,
  write1h: 0,
  read: 0,
  searches: 0,
  fast: false,
  us: false,
};
