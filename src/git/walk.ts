import { SECOND } from '../system/time.ts';
import { type Commit, readCommits } from './commits.ts';
import type { Refs } from './refs.ts';
import { askGit, git } from './run.ts';
import { readableFolder, type WorkTree } from './work-tree.ts';

/** A part of the history. Hashes that the repository no longer has are passed over. */
export interface Walk {
  from: string[];
  /** Leaves out all that these reach. */
  not?: string[];
  since?: number;
}

const ONLY_THESE = ['--no-walk=unsorted', '--ignore-missing', '--stdin'];

/** Children come before their parents. */
export function walkCommits(tree: WorkTree, walk: Walk): Commit[] {
  return walk.from.length === 0 ? [] : readCommits(tree, flagsOf(walk), inputOf(walk));
}

/** Each commit's parents, in the same order. Much quicker than reading the commits. */
export function walkParents(tree: WorkTree, walk: Walk): Map<string, string[]> {
  return walk.from.length === 0 ? new Map() : readParents(tree, flagsOf(walk), inputOf(walk));
}

/** The parents of those of these commits that the repository still has. */
export function parentsOfPresent(tree: WorkTree, hashes: string[]): Map<string, string[]> {
  return hashes.length === 0 ? new Map() : readParents(tree, ONLY_THESE, inputOf({ from: hashes }));
}

const unmergedOf = new WeakMap<Refs, Map<string, string[]>>();

/** The parents of each commit that is on a branch, but not in the default one. An old branch makes this a long walk. */
export function unmergedCommits(tree: WorkTree, refs: Refs): Map<string, string[]> {
  const unmerged = unmergedOf.get(refs) ?? walkParents(tree, { from: refs.branches, not: refs.defaults });
  unmergedOf.set(refs, unmerged);
  return unmerged;
}

/** Those of these commits that the repository still has. */
export function presentCommits(tree: WorkTree, hashes: string[]): Commit[] {
  return hashes.length === 0 ? [] : readCommits(tree, ONLY_THESE, inputOf({ from: hashes }));
}

/** Where a commit's branch last had something in common with any of the others. */
export function mergeBase(tree: WorkTree, hash: string, others: string[]): string | undefined {
  return askGit(readableFolder(tree), ['merge-base', hash, ...others]);
}

function readParents(tree: WorkTree, flags: string[], input: string): Map<string, string[]> {
  const lines = git(readableFolder(tree), ['rev-list', '--parents', ...flags], { input })
    .split('\n')
    .filter(Boolean);
  return new Map(lines.map((line) => line.split(' ')).map(([hash = '', ...parents]) => [hash, parents]));
}

function flagsOf({ since = 0 }: Walk): string[] {
  const age = since > 0 ? [`--max-age=${Math.floor(since / SECOND)}`] : [];
  return ['--date-order', ...age, '--ignore-missing', '--stdin'];
}

/** Hashes also come from day files and teammates, and git would take other text as an option. */
function inputOf({ from, not = [] }: Walk): string {
  const isHash = (text: string): boolean => /^[0-9a-f]{7,64}$/.test(text);
  const revisions = [...from.filter(isHash), ...not.filter(isHash).map((hash) => `^${hash}`)];
  // Without any revision, git would start from HEAD.
  return `${[...revisions, '0'.repeat(39)].join('\n')}\n`;
}
