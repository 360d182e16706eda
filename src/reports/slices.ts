import { basename } from 'node:path';
import type { Ledger } from '../ledger/open.ts';
import { locator } from '../ledger/trees.ts';
import { memoize, sum } from '../system/lists.ts';
import { type Interval, MINUTE } from '../system/time.ts';

/** Input, output, cache write, cache read, and the cost in nanodollars. */
export type Amounts = [number, number, number, number, number];

export interface Owner {
  repo: string | undefined;
  project: string;
}

/** Responses that no grouping in use tells apart. */
export interface Slice extends Owner {
  /** The value of the dimension that was asked for. */
  value: string | number | null;
  /** Set once the entry that claimed them is written. */
  entry: number | null;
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
}

// Every time zone's day starts on a quarter of an hour.
const QUARTER = 15 * MINUTE;

const DIMENSIONS = {
  none: 'NULL',
  time: `time / ${QUARTER} * ${QUARTER}`,
  timeAndModel: `(time / ${QUARTER} * ${QUARTER}) || ' ' || model`,
  session: 'session',
  model: 'model',
  agent: 'agent',
  branch: 'iif(entry IS NULL, branch, NULL)',
  blocks: 'blocks',
};

export type Dimension = keyof typeof DIMENSIONS;

type Row = [Slice['value'], number | null, string | null, string | null, string, string | null, Interval[], ...Amounts];

/** The usage that a filter selects. A claimed response belongs to its entry's project, any other to where it ran. */
export function readSlices(ledger: Ledger, filter: SliceFilter, dimension: Dimension): Slice[] {
  const { interval, repo, project, session } = filter;
  const rows = ledger.bulk<Row>(
    'value, key, repo, project, cwd, unpriced, json(worked), input, output, write, read, cost',
    `(SELECT ${DIMENSIONS[dimension]} AS value, entry, cwd, iif(cost IS NULL, model, NULL) AS unpriced,
        ${dimension === 'none' ? "'[]'" : 'json_group_array(json_array(started, started + worked))'} AS worked,
        sum(input) AS input, sum(output) AS output, sum(write5m + write1h) AS write, sum(read) AS read,
        coalesce(sum(cost), 0) AS cost
      FROM responses ${session ? 'WHERE session = ? AND' : 'NOT INDEXED WHERE'} time >= ? AND time < ? GROUP BY 1, 2, 3, 4)
     LEFT JOIN entries ON key = entry AND revision > 0`,
    ...(session ? [session, ...interval] : interval),
  );
  const ownerOf = ownerFinder(ledger);
  return rows
    .map(([value, entry, entryRepo, entryProject, cwd, unpricedModel, worked, ...amounts]): Slice => {
      const owner = entryRepo === null ? ownerOf(cwd) : { repo: entryRepo, project: entryProject ?? '' };
      return { value, entry, cwd, amounts, unpricedModel, worked, repo: owner.repo, project: owner.project };
    })
    .filter((slice) => belongsTo(slice, { repo, project }));
}

export function belongsTo(owner: Owner, { repo, project }: Pick<SliceFilter, 'repo' | 'project'>): boolean {
  return (repo === undefined || owner.repo === repo) && (project === undefined || owner.project === project);
}

/** In nanodollars. */
export function costOf(slices: Slice[]): number {
  return sum(slices.map(({ amounts }) => amounts[4]));
}

function ownerFinder(ledger: Ledger): (cwd: string) => Owner {
  const locate = locator(ledger);
  return memoize((cwd) => {
    const { path, tree } = locate(cwd);
    return { repo: tree?.repo, project: tree?.project ?? (path.startsWith('/') ? basename(path) || '/' : '(unknown)') };
  });
}
