import { setImmediate } from 'node:timers/promises';
import { commitsMadeHere } from '../attribution/made-here.ts';
import { type CommitContext, draftEntry, maskedMessages, openEntryInKnownTree } from '../capture/open-entry.ts';
import { findPastCommits, type PastCommit } from '../capture/past-commits.ts';
import type { Commit, FileChange } from '../git/commits.ts';
import { readPatchesAhead } from '../git/diff-batches.ts';
import { filesChangedBy } from '../git/history.ts';
import { settingsIn } from '../git/project-settings.ts';
import { type WorkTree, workTreeAt } from '../git/work-tree.ts';
import { markHandled, requestSummary, setSummary } from '../ledger/entries/entries.ts';
import type { NewEntry } from '../ledger/entries/entry.ts';
import { commitsAndCosts } from '../ledger/entries/figures.ts';
import { entriesOfCommit, getEntry } from '../ledger/entries/find.ts';
import { firstCommitCallTime } from '../ledger/links/stored-facts.ts';
import { withLock } from '../ledger/locks.ts';
import type { Ledger } from '../ledger/open.ts';
import { knownTrees, rememberTree, treesWorkedIn } from '../ledger/repositories/trees.ts';
import type { Progress } from '../ledger/usage/ingest.ts';
import { writerText } from '../messages/writer.ts';
import { importDayFiles } from '../outputs/day-files/import.ts';
import { isExcludedTree } from '../settings/exclude.ts';
import { loggedSince, readScope } from '../settings/scope.ts';
import { hasAgentProgram } from '../summary/summarisers/programs.ts';
import { autoSummary } from '../summary/text.ts';
import { UserError } from '../system/errors.ts';
import { chunks, groupBy, memoize, sum } from '../system/lists.ts';
import { readTranscripts } from './read-transcripts.ts';
import { refreshCommits } from './refresh.ts';
import { runWriter } from './run-writer.ts';

export interface BackfillOptions {
  /** Without one: every repository that is known, or that an agent has worked in. */
  tree: WorkTree | undefined;
  since: number;
  summarise?: boolean;
  dryRun?: boolean;
  onProgress?: Progress;
  onProblem?: (message: string) => void;
}

export interface Backfilled {
  /** Those that had no entry. */
  commits: PastCommit[];
  /** How many of the user's commits there are in the period, with or without one. */
  own: number;
  /** In nanodollars. */
  cost: number;
  /** How many earlier `(auto)` entries got a summary. */
  resummarised: number;
}

interface Draft {
  commit: Commit;
  context: CommitContext;
  entry: NewEntry | undefined;
}

const ENTRIES_AT_ONCE = 250;

/** Logs the user's own past commits. */
export async function backfill(ledger: Ledger, options: BackfillOptions): Promise<Backfilled> {
  const { tree, since, summarise = false, dryRun, onProgress, onProblem } = options;
  if (!dryRun) await refreshCommits(ledger);
  // The transcripts tell which commits were made here under another name.
  await readTranscripts(ledger);
  const sessionsSince = firstCommitCallTime(ledger);
  const found: PastCommit[][] = [];
  for (const each of tree ? [tree] : allRepositories(ledger)) {
    try {
      if (!isExcludedTree(each, settingsIn(each).WORKLOG_EXCLUDE)) await importDayFiles(ledger, each);
      const madeHere = (commits: Commit[]): Set<string> => commitsMadeHere(ledger, each, commits);
      found.push(findPastCommits(ledger, each, { since, sessionsSince, madeHere }));
    } catch (error) {
      if (tree || !(error instanceof UserError)) throw error;
      onProblem?.(`${each.path}: ${error.message}`);
    }
  }
  const commits = found.flat().filter(({ logged }) => !logged);
  const auto = summarise ? autoEntries(ledger, found.flat()) : [];
  const own = found.flat().length;
  if (dryRun) return { commits, own, cost: 0, resummarised: auto.length };
  if (summarise && !hasAgentProgram()) onProblem?.(writerText.cannotSummarise());
  for (const key of auto) requestSummary(ledger, key);
  const entries = await openEntries(ledger, commits, summarise, onProgress);
  await runWriter(ledger, { now: true });
  const logged = commitsAndCosts(ledger, entries);
  const hashes = new Set(logged.map(([hash]) => hash));
  return {
    commits: commits.filter(({ commit }) => hashes.has(commit.hash)),
    own,
    cost: sum(logged.map(([, cost]) => cost ?? 0)),
    resummarised: auto.filter((key) => getEntry(ledger, key)?.words?.auto === false).length,
  };
}

/** Leaves out those that a global install would not log either. */
function allRepositories(ledger: Ledger): WorkTree[] {
  const scope = { ...readScope(), globalSince: 0 };
  const trees = [...knownTrees(ledger).flatMap(({ path }) => workTreeAt(path) ?? []), ...treesWorkedIn(ledger)];
  return [...new Map(trees.map((tree) => [tree.repo, workTreeAt(tree.repo) ?? tree])).values()].filter(
    (tree) => loggedSince(tree.repo, scope) !== undefined && !isExcludedTree(tree, settingsIn(tree).WORKLOG_EXCLUDE),
  );
}

/** Opens entries for past commits, oldest first. The writer then treats them like any others. Returns their keys. */
async function openEntries(
  ledger: Ledger,
  commits: PastCommit[],
  summarise: boolean,
  onProgress?: Progress,
): Promise<number[]> {
  const keys: number[] = [];
  const remember = memoize((tree: WorkTree) => rememberTree(ledger, tree));
  const store = ({ commit, context, entry }: Draft): void => {
    if (entry) remember(context.tree);
    const key = entry && openEntryInKnownTree(ledger, entry, context);
    if (!entry) markHandled(ledger, context.tree.repo, commit.hash);
    if (key && !summarise) setSummary(ledger, key, autoSummary(entry));
    if (key) keys.push(key);
  };
  let done = 0;
  for (const ofRepository of groupBy(commits, ({ tree }) => tree.repo).values()) {
    const { tree } = ofRepository[0] as PastCommit;
    const revisions = ofRepository.map(({ commit }) => commit);
    const files = filesChangedBy(tree, revisions);
    const patches = readPatchesAhead(tree, revisions);
    for (const some of chunks(ofRepository, ENTRIES_AT_ONCE)) {
      const drafts = await draftEntries(ledger, some, files);
      await withLock('entries', () => ledger.transaction(() => drafts.forEach(store)));
      done += some.length;
      onProgress?.(done, commits.length);
    }
    await patches;
  }
  return keys;
}

async function draftEntries(ledger: Ledger, commits: PastCommit[], files: Map<string, FileChange[]>): Promise<Draft[]> {
  const settingsFor = memoize((tree: WorkTree) => settingsIn(tree));
  const messages = await maskedMessages(commits.map(({ commit }) => commit));
  // Each look at `process.env` asks the system.
  const environment = { ...process.env };
  const drafts: Draft[] = [];
  for (const [index, { commit, tree, branch, time, floor, guessed }] of commits.entries()) {
    const context = { tree, branch, time, floor, guessed, maybeSent: true, environment, settings: settingsFor(tree) };
    const content = { changes: files.get(commit.hash) ?? [], message: messages[index] ?? '' };
    drafts.push({ commit, context, entry: await draftEntry(ledger, commit, context, content) });
    // Git waits until what it has printed of the patches is taken.
    await setImmediate();
  }
  return drafts;
}

/** The keys of these commits' `(auto)` entries. */
function autoEntries(ledger: Ledger, commits: PastCommit[]): number[] {
  return commits.flatMap(({ tree, commit }) => {
    const entry = entriesOfCommit(ledger, tree.repo, commit.hash).at(-1);
    return entry?.words?.auto ? [entry.key] : [];
  });
}
