import type { Commit } from '../git/commits.ts';
import { mapDiffs } from '../git/diff-batches.ts';
import { type Refs, readRefs } from '../git/refs.ts';
import { walkParents } from '../git/walk.ts';
import type { WorkTree } from '../git/work-tree.ts';
import type { Ledger } from '../ledger/open.ts';
import { oneLine } from '../system/text.ts';
import { findWork } from './find-work.ts';
import { takeFingerprints } from './fingerprint.ts';
import { entryKeysBehind } from './trace-entries.ts';
import type { Work } from './work.ts';

/**
 * Those of these commits that need no entry of their own, because an entry or another of them stands for their work.
 * Of a branch and its squash, the branch's commits stand for it. Of two copies, the merged one or else the newer does.
 * A commit that `isMadeHere` is work of its own, and stands for its copies.
 */
export function repeatedCommits(
  ledger: Ledger,
  tree: WorkTree,
  commits: Commit[],
  isMadeHere: (hash: string) => boolean,
): Set<string> {
  if (commits.length === 0) return new Set();
  const refs = readRefs(tree);
  const repeated = new Set(
    entryKeysBehind(
      ledger,
      tree,
      commits.map(({ hash }) => hash),
      [],
      refs,
    ).keys(),
  );
  const rest = new Map(commits.filter(({ hash }) => !repeated.has(hash)).map((commit) => [commit.hash, commit]));
  const unmerged = walkParents(tree, { from: [...rest.keys()], not: refs.defaults });
  const works = worksOfCommits(
    tree,
    [...rest.values()].filter(({ hash }) => unmerged.has(hash)),
    refs,
  );
  const copies = [...findWork(tree, works, { refs })].flatMap(
    ([
      {
        hashes: [own = ''],
      },
      found,
    ]) =>
      [...found.commits]
        .filter(([hash]) => hash !== own && rest.has(hash))
        .map(([hash, evidence]) => ({ own, hash, evidence })),
  );
  const isSquash = ({ evidence }: (typeof copies)[number]): boolean => evidence !== 'author' && evidence !== 'patch';
  for (const { hash } of copies.filter(isSquash)) repeated.add(hash);
  const rank = (hash: string): number => {
    if (isMadeHere(hash)) return Number.POSITIVE_INFINITY;
    return unmerged.has(hash) ? (rest.get(hash)?.committedAt ?? 0) : Number.MAX_SAFE_INTEGER;
  };
  for (const { own, hash } of copies) {
    if (!repeated.has(own) && !repeated.has(hash)) repeated.add(rank(hash) > rank(own) ? own : hash);
  }
  return new Set([...repeated].filter((hash) => !isMadeHere(hash)));
}

function worksOfCommits(tree: WorkTree, commits: Commit[], refs: Refs): Work[] {
  const ends = commits.map(({ hash, parents }): [string, string?] => [hash, parents[0]]);
  const paths = mapDiffs(tree, ends, 'paths', (text) => text.split('\n').filter(Boolean));
  const works = commits.map(({ hash, author, authoredAt, subject }, index) => ({
    hashes: [hash],
    // Copies have one author date, so none of them counts as made after another.
    time: authoredAt,
    author: oneLine(author),
    authoredAt,
    subject: oneLine(subject),
    paths: paths[index],
  }));
  const fingerprints = takeFingerprints(tree, works, works, refs);
  return works.map((work) => ({ ...work, fingerprint: fingerprints.get(work) }));
}
