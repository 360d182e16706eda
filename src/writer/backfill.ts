import { commitsMadeHere } from '../attribution/made-here.ts';
import { findPastCommits, type PastCommit } from '../capture/past-commits.ts';
import type { Commit } from '../git/commits.ts';
import { settingsIn } from '../git/project-settings.ts';
import { type WorkTree, workTreeAt } from '../git/work-tree.ts';
import { requestSummary } from '../ledger/entries/entries.ts';
import { commitsAndCosts } from '../ledger/entries/figures.ts';
import { entriesOfCommit, getEntry } from '../ledger/entries/find.ts';
import { firstCommitCallTime } from '../ledger/links/stored-facts.ts';
import type { Ledger } from '../ledger/open.ts';
import { knownTrees, treesWorkedIn } from '../ledger/repositories/trees.ts';
import type { Progress } from '../ledger/usage/ingest.ts';
import { writerText } from '../messages/writer.ts';
import { importDayFiles } from '../outputs/day-files/import.ts';
import { isExcludedTree } from '../settings/exclude.ts';
import { loggedSince, readScope } from '../settings/scope.ts';
import { hasAgentProgram } from '../summary/summarisers/programs.ts';
import { UserError } from '../system/errors.ts';
import { sum, unique } from '../system/lists.ts';
import { openPastEntries } from './open-past-entries.ts';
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
  /** The models whose work is missing from that. */
  unpricedModels: string[];
  /** How many earlier `(auto)` entries got a summary. */
  resummarised: number;
}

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
  if (dryRun) return { commits, own, cost: 0, unpricedModels: [], resummarised: auto.length };
  if (summarise && !hasAgentProgram()) onProblem?.(writerText.cannotSummarise());
  for (const key of auto) requestSummary(ledger, key);
  const entries = await openPastEntries(ledger, commits, summarise, onProgress);
  await runWriter(ledger, { now: true });
  const logged = commitsAndCosts(ledger, entries);
  const hashes = new Set(logged.map(([hash]) => hash));
  return {
    commits: commits.filter(({ commit }) => hashes.has(commit.hash)),
    own,
    cost: sum(logged.map(([, cost]) => cost ?? 0)),
    unpricedModels: unique(logged.flatMap(([, , unpriced]) => unpriced ?? [])).sort(),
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

/** The keys of these commits' `(auto)` entries. */
function autoEntries(ledger: Ledger, commits: PastCommit[]): number[] {
  return commits.flatMap(({ tree, commit }) => {
    const entry = entriesOfCommit(ledger, tree.repo, commit.hash).at(-1);
    return entry?.words?.auto ? [entry.key] : [];
  });
}
