import { type Refs, readRefs } from '../git/refs.ts';
import { type Walk, walkCommits } from '../git/walk.ts';
import type { WorkTree } from '../git/work-tree.ts';
import { getFact, type Ledger, setFact } from '../ledger/open.ts';
import { isTeamLedger } from '../ledger/sharing/team-ledger.ts';
import { entriesInCommits, saveSearch, tracingStamp } from '../ledger/traces/traces.ts';
import { shortHash } from '../system/hash.ts';
import { groupBy, unique } from '../system/lists.ts';
import { type EntryWork, fingerprintEntries, worksOf } from './entry-works.ts';
import { findWork, searchStart } from './find-work.ts';
import { withLinkedPullRequests } from './linked-pull-requests.ts';
import { searchOnlyIn } from './search-commits.ts';
import { abbreviated } from './work.ts';

/** How far a repository's history has been searched. */
interface Searched {
  tips: string[];
  stamp: string;
}

const FEW_COMMITS = 500;

/**
 * Stores which commits hold the work of a repository's entries. Such a fact stays true, so only new commits and new
 * entries are looked at, and when there are none this costs one git call. `extraTips` are commits on no branch.
 */
export function traceEntries(
  ledger: Ledger,
  tree: WorkTree,
  extraTips: string[] = [],
  refs: Refs = readRefs(tree),
): void {
  const fact = `searched:${tree.repo}`;
  const before = getFact<Searched>(ledger, fact);
  const now: Searched = {
    tips: unique([...refs.all, ...extraTips]),
    stamp: shortHash(tracingStamp(ledger, tree.repo)),
  };
  const known = new Set(before?.tips);
  const newTips = now.tips.filter((tip) => !known.has(tip));
  if (newTips.length === 0 && now.stamp === before?.stamp) return;
  fingerprintEntries(ledger, tree, refs);
  const all = withLinkedPullRequests(ledger, tree, worksOf(ledger, tree.repo), refs.defaultNames);
  const works = all.filter(({ hashes }) => hashes.length > 0);
  const due = new Set(works.filter((work) => work.entry.searched !== questionOf(work)));
  const walks: Walk[] = [];
  if (due.size < works.length) walks.push({ from: newTips, not: before?.tips, since: searchStart(works) });
  if (due.size > 0) walks.push({ from: now.tips, since: searchStart([...due]) });
  const searches = walks.map((walk) => findWork(tree, works, { refs, history: walkCommits(tree, walk) }));
  ledger.transaction(() => {
    for (const work of works) {
      const { copies, doubtful } = work.entry;
      const found = searches.flatMap((search) => search.get(work) ?? []);
      const allCopies = unique([...copies, ...found.flatMap(({ commits }) => [...commits.keys()])]);
      const allDoubtful = unique([...doubtful, ...found.flatMap((each) => each.doubtful)]);
      if (due.has(work) || allCopies.length > copies.length || allDoubtful.length > doubtful.length)
        saveSearch(ledger, work.key, questionOf(work), allCopies, allDoubtful);
    }
    setFact(ledger, fact, now);
  });
}

/** For each of these commits, the keys of the entries whose work it holds. A commit without any is left out. */
export function entryKeysBehind(
  ledger: Ledger,
  tree: WorkTree,
  hashes: string[],
  extraTips?: string[],
  refs?: Refs,
): Map<string, number[]> {
  // A CI job starts with nothing traced, and must not read a whole team's history for one pull request.
  const isOneOff = hashes.length <= FEW_COMMITS && isTeamLedger(ledger) && !getFact(ledger, `searched:${tree.repo}`);
  if (!isOneOff) traceEntries(ledger, tree, extraTips, refs);
  // An entry from a day file has a short hash.
  const pairs = entriesInCommits(ledger, tree.repo, [...hashes, ...hashes.map(abbreviated)]);
  const byHash = groupBy(isOneOff ? [...pairs, ...searchOnlyIn(ledger, tree, hashes)] : pairs, ([hash]) => hash);
  return new Map(
    hashes.flatMap((hash): [string, number[]][] => {
      const own = [...(byHash.get(hash) ?? []), ...(byHash.get(abbreviated(hash)) ?? [])];
      return own.length > 0 ? [[hash, unique(own.map(([, key]) => key)).sort((a, b) => a - b)]] : [];
    }),
  );
}

/** The history is searched again for an entry when this changes. */
function questionOf({ hashes: [hash], pullRequest, fingerprint }: EntryWork): string {
  return [hash, pullRequest, fingerprint?.patch].join();
}
