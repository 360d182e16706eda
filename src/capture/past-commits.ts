import { branchesHolding } from '../git/branches.ts';
import { type Commit, latestTime, readCommits, resolveCommit, workKey } from '../git/commits.ts';
import { settingsIn } from '../git/project-settings.ts';
import { type Move, readReflog } from '../git/reflog.ts';
import { configValue } from '../git/state.ts';
import { siblingTrees, type WorkTree } from '../git/work-tree.ts';
import { repeatedCommits } from '../identity/repeats.ts';
import { handledIn } from '../ledger/entries/entries.ts';
import { entriesFromDayFiles } from '../ledger/entries/find.ts';
import type { Ledger } from '../ledger/open.ts';
import { writerText } from '../messages/writer.ts';
import { isExcludedTree } from '../settings/exclude.ts';
import { UserError } from '../system/errors.ts';
import { DAY, SECOND } from '../system/time.ts';

/** One of the user's own commits, and when and where the work for it ended. */
export interface PastCommit {
  commit: Commit;
  tree: WorkTree;
  branch: string | null;
  time: number;
  floor: number;
  /** Whether no reflog knows it, so that its work tree and branch are guesses. */
  guessed: boolean;
  /** Whether it has an entry already. */
  logged: boolean;
}

export interface Search {
  since: number;
  /** Sessions may have committed under another name from this time on. */
  sessionsSince: number | undefined;
  /** The hashes of those commits that a session on this machine made. */
  madeHere: (commits: Commit[]) => Set<string>;
}

/** A commit's date can be earlier than its parent's, and git stops at the first that is too old. */
const CLOCK_SKEW = 7 * DAY;

/** The user's own commits in a repository since a time, oldest first. Import its day files first. */
export function findPastCommits(ledger: Ledger, main: WorkTree, search: Search): PastCommit[] {
  if (isExcludedTree(main, settingsIn(main).WORKLOG_EXCLUDE)) throw new UserError(writerText.excluded(main.path));
  const reflogs = new Map(siblingTrees(main).map((tree) => [tree, readReflog(tree)]));
  const origins = originsIn(reflogs);
  const own = withoutAmended(ownCommits(main, search), [...reflogs.values()].flat()).flatMap((commit) => {
    const origin = origins.get(commit.hash) ?? origins.get(workKey(commit));
    // Like the hook, leave out a merge that git made by itself.
    if (commit.parents.length > 1 && !origin) return [];
    // Without the reflog, a rebase has renewed the commit's date, and the author's date is the better guess.
    const time = origin?.time ?? latestTime(main, commit.hash, Math.min(commit.authoredAt, commit.committedAt));
    return [{ commit, time, tree: origin?.tree ?? main, branch: origin?.branch, guessed: !origin }];
  });
  own.sort((a, b) => a.time - b.time);
  const floor = own.findLast(({ time }) => time < search.since)?.time ?? 0;
  const wanted = own.filter(({ time }) => time >= search.since);
  const inFiles = new Set(entriesFromDayFiles(ledger, main.repo).map(({ hash }) => hash?.slice(0, 7)));
  const unknown = wanted
    .map(({ commit }) => commit)
    .filter(({ hash }) => !handledIn(ledger, hash).includes(main.repo) && !inFiles.has(hash.slice(0, 7)));
  // A host squashes and copies commits where no hook sees it. What the reflog shows was committed here is no copy.
  const repeated = repeatedCommits(ledger, main, unknown, (hash) => origins.has(hash));
  const fresh = new Set(unknown.filter(({ hash }) => !repeated.has(hash)));
  const branches = branchesHolding(main, (wanted[0]?.time ?? Date.now()) - CLOCK_SKEW);
  return wanted.map(({ branch, ...past }) => ({
    ...past,
    floor,
    logged: !fresh.has(past.commit),
    branch: branch ?? branches.get(past.commit.hash) ?? null,
  }));
}

/** Those with the user's e-mail address or name, and those that a session made. Parents come before their children. */
function ownCommits(main: WorkTree, { since, sessionsSince, madeHere }: Search): Commit[] {
  const email = configValue(main.path, 'user.email')?.toLowerCase();
  if (!email) throw new UserError(writerText.noEmail());
  const name = configValue(main.path, 'user.name');
  const heads = siblingTrees(main).flatMap((tree) => resolveCommit(tree, 'HEAD') ?? []);
  const walk = ['--topo-order', '--reverse', '--branches', ...heads];
  const authors = [`--author=<${email}>`, ...(name ? [`--author=${name} <`] : [])];
  const named = readCommits(main, ['-i', '-F', ...authors, ...walk]).filter(
    (commit) => commit.email.toLowerCase() === email || commit.author.toLowerCase() === name?.toLowerCase(),
  );
  if (sessionsSince === undefined) return named;
  const oldest = Math.max(0, Math.max(since, sessionsSince) - CLOCK_SKEW);
  const recent = readCommits(main, [`--max-age=${Math.floor(oldest / SECOND)}`, ...walk]);
  const isNamed = new Set(named.map(({ hash }) => hash));
  const others = recent.filter(({ hash }) => !isNamed.has(hash));
  const made = others.length > 0 ? madeHere(recent) : new Set();
  return [...named, ...others.filter(({ hash }) => made.has(hash))];
}

/** A commit that was amended can live on in a backup branch, but its work is in the amend. */
function withoutAmended(commits: Commit[], moves: Move[]): Commit[] {
  const hashes = new Set(commits.map(({ hash }) => hash));
  const superseded = new Set<string | undefined>();
  for (const { kind, hash, from } of moves.toReversed()) {
    if (kind === 'amend' && from !== hash && (hashes.has(hash) || superseded.has(hash))) superseded.add(from);
  }
  return commits.filter(({ hash }) => !superseded.has(hash));
}

/** What the reflogs know of each commit made here, by its hash and by what a rebase leaves unchanged. */
function originsIn(reflogs: Map<WorkTree, Move[]>): Map<string, Pick<PastCommit, 'tree' | 'branch' | 'time'>> {
  const origins = new Map<string, Pick<PastCommit, 'tree' | 'branch' | 'time'>>();
  for (const [tree, reflog] of reflogs) {
    const moves = new Map(
      reflog.filter(({ kind }) => kind === 'commit' || kind === 'amend').map((move) => [move.hash, move]),
    );
    if (moves.size === 0) continue;
    for (const commit of readCommits(tree, ['--no-walk=unsorted', '--ignore-missing', ...moves.keys()])) {
      const { time = 0, branch = null } = moves.get(commit.hash) ?? {};
      const origin = { tree, branch, time: latestTime(tree, commit.hash, time) };
      origins.set(commit.hash, origin).set(workKey(commit), origin);
    }
  }
  return origins;
}
