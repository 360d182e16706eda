import type { Ends } from '../git/diff-batches.ts';
import { type Refs, readRefs } from '../git/refs.ts';
import { mergeBase, parentsOfPresent, walkParents } from '../git/walk.ts';
import type { WorkTree } from '../git/work-tree.ts';
import { type Content, readContents } from './content.ts';
import { abbreviated, type Fingerprint, type Work } from './work.ts';

const SAMPLED_LINES = 24;
const NEAREST_BELOW = 20;
/** A longer line of commits is no pull request, and each of its whole diffs would be huge. */
const LONGEST_BRANCH = 250;

type Placed = Pick<Work, 'hashes' | 'branch'>;

/**
 * The fingerprints of those pieces of work whose commit the repository still has.
 * `others` tell which branch the commits below them were made on.
 */
export function takeFingerprints<W extends Placed>(
  tree: WorkTree,
  works: W[],
  others: Placed[] = works,
  refs: Refs = readRefs(tree),
): Map<W, Fingerprint> {
  const shortOf = ({ hashes }: Placed): string => abbreviated(hashes[0] ?? '');
  const commits = parentsOfPresent(
    tree,
    works.flatMap(({ hashes }) => hashes.slice(0, 1)),
  );
  const from = refs.defaults.length > 0 ? [...commits.keys()] : [];
  const unmerged = walkParents(tree, { from, not: refs.defaults });
  const branches = new Map(others.map((work) => [shortOf(work), work.branch]));
  const plans = [...commits].map(([hash, parents]) => {
    const line = lineBelow(hash, unmerged);
    const [whole, stacked] = line.length > LONGEST_BRANCH ? [] : basesOf(tree, line, unmerged, branches, refs);
    const below = line.slice(1, NEAREST_BELOW + 1);
    const diffsBelow = below.map((each) => ownEnds(each, unmerged.get(each) ?? []));
    return { hash, own: ownEnds(hash, parents), whole, stacked, below, diffsBelow };
  });
  const contentOf = contentReader(
    tree,
    plans.flatMap(({ own, whole, stacked, diffsBelow }) => [own, whole, stacked, ...diffsBelow]),
  );
  const taken = new Map(
    plans.map(({ hash, own, whole, stacked, below, diffsBelow }): [string, Fingerprint] => [
      abbreviated(hash),
      {
        patch: contentOf(own)?.patch,
        branchPatch: contentOf(whole)?.patch,
        stackedPatch: contentOf(stacked)?.patch,
        below: [...below, ...diffsBelow.flatMap((ends) => contentOf(ends)?.patch ?? [])].map(abbreviated),
        lines: [...(contentOf(own)?.lines ?? [])].sort((a, b) => a - b).slice(0, SAMPLED_LINES),
      },
    ]),
  );
  return new Map(
    works.flatMap((work): [W, Fingerprint][] => {
      const fingerprint = taken.get(shortOf(work));
      return fingerprint ? [[work, fingerprint]] : [];
    }),
  );
}

function contentReader(tree: WorkTree, all: (Ends | undefined)[]): (ends: Ends | undefined) => Content | undefined {
  const wanted = all.filter((ends) => ends !== undefined);
  const contents = readContents(tree, wanted);
  const byEnds = new Map(wanted.map((ends, index) => [ends.join(), contents[index]]));
  return (ends) => ends && byEnds.get(ends.join());
}

function ownEnds(hash: string, parents: string[]): Ends | undefined {
  return parents.length > 1 ? undefined : [hash];
}

/** The commit and its first parents, down to where they reach the default branch. */
export function lineBelow(hash: string, unmerged: Map<string, string[]>): string[] {
  const line: string[] = [];
  for (let at = hash; unmerged.has(at) && line.length <= LONGEST_BRANCH; at = unmerged.get(at)?.[0] ?? '')
    line.push(at);
  return line;
}

/** The ends of the branch's whole diff, and of its diff from the branch that it is stacked on. */
function basesOf(
  tree: WorkTree,
  line: string[],
  unmerged: Map<string, string[]>,
  branches: Map<string, Work['branch']>,
  refs: Refs,
): (Ends | undefined)[] {
  const [tip] = line;
  if (!tip) return [];
  const parentOf = (hash: string | undefined): string | undefined => unmerged.get(hash ?? '')?.[0];
  const hasMerge = line.some((hash) => (unmerged.get(hash)?.length ?? 0) > 1);
  if (line.length === 1 && !hasMerge) return [];
  const fork = hasMerge ? mergeBase(tree, tip, refs.defaults) : parentOf(line.at(-1));
  const first = line.findLast((hash) => branches.get(abbreviated(hash)) === branches.get(abbreviated(tip)));
  const start = first === tip || first === line.at(-1) ? undefined : parentOf(first);
  return [fork, start].map((base) => (base ? [tip, base] : undefined));
}
