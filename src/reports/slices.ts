import { basename } from 'node:path';
import type { Ledger } from '../ledger/open.ts';
import { isProjectCalled } from '../ledger/repositories/project-names.ts';
import { projectOf } from '../ledger/repositories/repositories.ts';
import { locator } from '../ledger/repositories/trees.ts';
import { type Amounts, type Dimension, usageSums } from '../ledger/usage/sums.ts';
import { memoize, sum } from '../system/lists.ts';
import type { Interval } from '../system/time.ts';

export interface Owner {
  repo: string | undefined;
  project: string;
}

/** Responses that no grouping in use tells apart. */
export interface Slice extends Owner {
  /** The value of the dimension that was asked for. */
  value: string | number | null;
  /** Set once their entry is written. */
  entry: number | null;
  /** The author or the machine, in a report by that. */
  who?: string;
  cwd: string;
  amounts: Amounts;
  unpricedModel: string | null;
  worked: Interval[];
}

export interface SliceFilter {
  interval: Interval;
  repo?: string;
  project?: string;
  session?: string;
  /** Only the usage of the entries with these keys. */
  entries?: Set<number>;
}

const UNTRACED: Owner = { repo: undefined, project: '' };

/**
 * The usage that a filter selects. A response in an entry belongs to that entry's project, any other to where it ran.
 * For `day` the value is a moment in that day, and the interval must be whole days. `none` leaves out the agent time.
 * Without `withOwners`, no folder is traced to its project unless the filter asks, and the owners mean nothing.
 */
export function readSlices(
  ledger: Ledger,
  filter: SliceFilter,
  dimension: Dimension,
  { withOwners = true } = {},
): Slice[] {
  const { interval, repo, project, session } = filter;
  const rows = usageSums(ledger, dimension, interval, session);
  const needsOwners = withOwners || repo !== undefined || project !== undefined;
  const ownerOf = needsOwners ? ownerFinder(ledger) : (): Owner => UNTRACED;
  return rows
    .map(([value, entry, entryRepo, entryProject, cwd, unpricedModel, worked, ...amounts]): Slice => {
      const owner = entryRepo === null ? ownerOf(cwd) : { repo: entryRepo, project: entryProject ?? '' };
      return { value, entry, cwd, amounts, unpricedModel, worked, repo: owner.repo, project: owner.project };
    })
    .filter((slice) => isSelected(slice.entry, filter) && belongsTo(slice, { repo, project }));
}

/** What that usage cost, in nanodollars. */
export function readCost(ledger: Ledger, filter: SliceFilter): number {
  return costOf(readSlices(ledger, filter, 'none', { withOwners: false }));
}

export function belongsTo(owner: Owner, { repo, project }: Pick<SliceFilter, 'repo' | 'project'>): boolean {
  return (
    (repo === undefined || owner.repo === repo) && (project === undefined || isProjectCalled(owner.project, project))
  );
}

export function isSelected(entry: number | null, { entries }: Pick<SliceFilter, 'entries'>): boolean {
  return entries === undefined || (entry !== null && entries.has(entry));
}

/** In nanodollars. */
export function costOf(slices: Slice[]): number {
  return sum(slices.map(({ amounts }) => amounts[4]));
}

function ownerFinder(ledger: Ledger): (cwd: string) => Owner {
  const locate = locator(ledger);
  return memoize((cwd) => {
    const { path, tree } = locate(cwd);
    if (tree) return { repo: tree.repo, project: projectOf(ledger, tree) };
    return { repo: undefined, project: path.startsWith('/') ? basename(path) || '/' : '(unknown)' };
  });
}
