import {
  type Commit,
  changedFiles,
  exactTime,
  type FileChange,
  isDayFilePath,
  latestTime,
  readCommit,
} from '../git/commits.ts';
import { readReflog } from '../git/reflog.ts';
import { configValue } from '../git/state.ts';
import { readableFolder, type WorkTree } from '../git/work-tree.ts';
import { addEntry, markHandled } from '../ledger/entries/entries.ts';
import { blankDetails, type NewEntry } from '../ledger/entries/entry.ts';
import { entryWithId } from '../ledger/entries/find.ts';
import { addOutput } from '../ledger/entries/outputs.ts';
import type { Ledger } from '../ledger/open.ts';
import { floorOf, rememberTree } from '../ledger/repositories/trees.ts';
import { entryEnvironment, type Settings } from '../settings/resolve.ts';
import { shortHash } from '../system/hash.ts';
import { sum } from '../system/lists.ts';
import type { Environment } from '../system/places.ts';
import { mask, maskEach } from '../system/secrets/mask.ts';
import { maskPath } from '../system/secrets/patterns.ts';
import { head, oneLine } from '../system/text.ts';
import { DAY, localOffset, SECOND } from '../system/time.ts';

export const MOST_FILES = 500;
const LONGEST_MESSAGE = 8000;

/** The circumstances of a commit, as far as they are known. */
export interface CommitContext {
  tree: WorkTree;
  branch: string | null;
  time: number;
  /** Minutes east of UTC, if not the local time zone's. */
  offset?: number;
  session?: string;
  settings: Settings;
  environment: Environment;
  /** Instead of the work tree's own floor. */
  floor?: number;
  maybeSent?: boolean;
  missed?: boolean;
  /** Whether the work tree and the branch are guesses. */
  guessed?: boolean;
}

/** What is quicker to find out about many commits at once. */
export interface CommitContent {
  changes: FileChange[];
  /** Masked and cut. */
  message: string;
}

export async function maskedMessages(commits: Commit[]): Promise<string[]> {
  const masked = await maskEach(commits.map(({ message }) => head(message, 2 * LONGEST_MESSAGE)));
  return masked.map((message) => head(message, LONGEST_MESSAGE));
}

/** The entry that a commit would make. Undefined for a commit that touches only day files. */
export async function draftEntry(
  ledger: Ledger,
  commit: Commit,
  context: CommitContext,
  content?: CommitContent,
): Promise<NewEntry | undefined> {
  const changes = content?.changes ?? changedFiles(context.tree, commit);
  const { tree, guessed } = context;
  const files = changes.filter(({ path }) => !isDayFilePath(path));
  if (files.length === 0 && changes.length > 0) return undefined;
  const base = draftBase(context, context.floor ?? floorFor(ledger, commit, context));
  const [message = ''] = content ? [content.message] : await maskedMessages([commit]);
  const subject = message.startsWith(commit.subject) ? commit.subject : await mask(commit.subject);
  return {
    ...base,
    id: entryIdOf(tree, commit.hash),
    kind: 'commit',
    hash: commit.hash,
    added: sum(files.map(({ added }) => added ?? 0)),
    removed: sum(files.map(({ removed }) => removed ?? 0)),
    details: {
      ...base.details,
      author: oneLine(commit.author),
      subject: oneLine(subject),
      message,
      parents: commit.parents,
      authoredAt: commit.authoredAt,
      committedAt: commit.committedAt,
      guessed,
      files: files
        .slice(0, MOST_FILES)
        .map((file) => ({ ...file, path: maskPath(file.path), from: file.from && maskPath(file.from) })),
      fileCount: files.length,
    },
  };
}

/** The same commit gets the same id on any machine and in a rebuilt ledger, so Notion can tell that it has it. */
export function entryIdOf({ project }: WorkTree, hash: string): string {
  return shortHash(`${project}\n${hash}`);
}

/** What every entry has, with or without a commit. */
export function draftBase(context: CommitContext, floor: number): Omit<NewEntry, 'id' | 'kind'> {
  const { tree, time, settings, session, branch, maybeSent } = context;
  return {
    repo: tree.repo,
    tree: tree.path,
    project: tree.project,
    hash: null,
    time,
    floor,
    added: 0,
    removed: 0,
    branch: branch && maskPath(branch),
    offset: context.offset ?? localOffset(time),
    // A commit dated far ahead must not take the work of the months in between.
    cutoff: Math.min(time, Date.now() + DAY),
    details: {
      ...blankDetails(settings.WORKLOG_LANG, time),
      maybeSent,
      missed: context.missed,
      sessions: session ? [session] : [],
      environment: entryEnvironment(context.environment, settings),
    },
  };
}

/** Stores a drafted entry with the outputs that its settings choose. Undefined if the ledger has it already. */
export function openEntry(ledger: Ledger, draft: NewEntry, context: CommitContext): number | undefined {
  return ledger.transaction(() => {
    rememberTree(ledger, context.tree);
    return openEntryInKnownTree(ledger, draft, context);
  });
}

/** The same for many entries in a row, after `rememberTree` has been called once. */
export function openEntryInKnownTree(ledger: Ledger, draft: NewEntry, { settings }: CommitContext): number | undefined {
  return ledger.transaction(() => {
    if (draft.hash) markHandled(ledger, draft.repo, draft.hash);
    if ((entryWithId(ledger, draft.repo, draft.id)?.kind ?? 'file') !== 'file') return undefined;
    const key = addEntry(ledger, draft);
    // They become stale, and so due, when the entry gets its text.
    if (settings.WORKLOG_DEST !== 'notion-only') addOutput(ledger, key, 'day-file', {}, false);
    if (settings.WORKLOG_DEST !== 'git') addOutput(ledger, key, 'notion', { database: settings.NOTION_DB_ID }, false);
    return key;
  });
}

/** The work tree's floor, which its first entry sets to the time of the commit before. */
export function floorBefore(ledger: Ledger, tree: WorkTree, commit: Pick<Commit, 'parents'>): number {
  return floorOf(ledger, tree, () => endOfEarlierWork(tree, commit));
}

/** A commit can be logged after a later one has set the floor, and would then be left without its work. */
function floorFor(ledger: Ledger, commit: Commit, { tree, time }: CommitContext): number {
  const floor = floorBefore(ledger, tree, commit);
  return time < floor + SECOND ? Math.min(floor, endOfEarlierWork(tree, commit)) : floor;
}

function endOfEarlierWork(tree: WorkTree, { parents: [parent] }: Pick<Commit, 'parents'>): number {
  if (!parent) return 0;
  const { committedAt, email } = readCommit(tree, parent);
  const made = exactTime(tree, parent, committedAt) ?? committedAt;
  const isOwn = email.toLowerCase() === configValue(readableFolder(tree), 'user.email')?.toLowerCase();
  return isOwn ? made : Math.min(made, workBeganBefore(tree, parent) ?? made);
}

/** Someone else's commit that was pulled in the middle of the work ends none of it. The last one made here does. */
function workBeganBefore(tree: WorkTree, pulled: string): number | undefined {
  const moves = readReflog(tree);
  const earlier = moves.slice(0, moves.findIndex(({ hash }) => hash === pulled) + 1);
  const own = earlier.findLast(({ kind }) => kind === 'commit' || kind === 'amend');
  return own ? latestTime(tree, own.hash, own.time) : earlier[0]?.time;
}
