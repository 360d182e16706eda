import { hashesIn } from '../git/commits.ts';
import { currentBranch } from '../git/state.ts';
import { findWorkTree, type WorkTree, workTreeAt } from '../git/work-tree.ts';
import { searchable } from '../ledger/entries.ts';
import type { Figures, Tokens } from '../ledger/entry.ts';
import type { Ledger } from '../ledger/open.ts';
import type { Value } from '../ledger/sqlite.ts';
import { knownTrees } from '../ledger/trees.ts';
import { reportText } from '../messages/reports.ts';
import { toDollars } from '../pricing/price.ts';
import { UsageError } from '../system/errors.ts';
import { isoTime } from '../system/time.ts';
import { importDayFiles } from '../writer/import-day-files.ts';
import { intervalOf } from './period.ts';
import { type Selection, selectedTree } from './selection.ts';

export interface EntryOptions extends Selection {
  /** A git revision range, such as `main..HEAD`. */
  range?: string;
  /** Text to search for, in any case. */
  grep?: string;
  branch?: string;
  id?: string;
  limit?: number;
  offset?: number;
}

export interface LogEntry {
  id: string;
  /** The full hash. An entry that is known only from a day file has the short one that is written there. */
  commit: string | null;
  project: string;
  branch: string | null;
  time: string;
  title: string;
  markdown: string;
  model: string | null;
  durationSeconds: number | null;
  /** Null when it is not known. It leaves out the models in `unpricedModels`. */
  costUsd: number | null;
  /** A day file gives only the total. */
  tokens: Tokens | null;
  unpricedModels: string[];
  source: 'ledger' | 'day-file';
}

/** Where an entry is in the ledger. */
export interface EntryPlace {
  key: number;
  repo: string;
}

type Row = [
  number,
  string,
  string,
  string,
  string | null,
  string,
  string | null,
  number,
  number,
  string,
  string,
  Figures,
];

/** Makes the selected repositories' day files known to the ledger. Returns what could not be read. */
export async function importSelected(ledger: Ledger, selection: Selection): Promise<string[]> {
  const only = selectedTree(selection);
  const here = findWorkTree(selection.cwd ?? process.cwd());
  const trees = only
    ? [only]
    : [here, ...knownTrees(ledger).map(({ path }) => workTreeAt(path))].filter((tree) => tree !== undefined);
  const problems: string[] = [];
  for (const tree of new Map(trees.map((each) => [each.repo, each])).values())
    problems.push(...(await importDayFiles(ledger, tree)));
  return problems;
}

/** The selected entries, newest first. Call `importSelected` first for those that are only in day files. */
export function listEntries(ledger: Ledger, options: EntryOptions): LogEntry[] {
  return locateEntries(ledger, options).map(([entry]) => entry);
}

export function locateEntries(ledger: Ledger, options: EntryOptions): [LogEntry, EntryPlace][] {
  const [from, values] = queryOf(options);
  const rows = ledger.bulk<Row>(
    'key, repo, id, kind, hash, project, branch, time, offset, title, markdown, json(figures)',
    `(SELECT entries.* FROM ${from} ORDER BY time DESC, key DESC LIMIT ? OFFSET ?) CROSS JOIN entry_texts ON entry = key`,
    ...[...values, options.limit ?? -1, options.offset ?? 0],
  );
  return rows.map(([key, repo, id, kind, commit, project, branch, time, offset, title, markdown, figures]) => [
    {
      ...{ id, commit, project, branch, time: isoTime(time, offset), title, markdown, model: figures.model },
      durationSeconds: figures.seconds,
      costUsd: figures.cost === null ? null : toDollars(figures.cost),
      tokens: figures.tokens,
      unpricedModels: figures.unpriced,
      source: kind === 'file' ? 'day-file' : 'ledger',
    },
    { key, repo },
  ]);
}

export function countEntries(ledger: Ledger, options: EntryOptions): number {
  const [from, values] = queryOf(options);
  return ledger.value<number>(`SELECT count(*) FROM ${from}`, ...values) ?? 0;
}

function queryOf(options: EntryOptions): [from: string, values: Value[]] {
  const { range, grep, project, branch } = options;
  const tree = selectedTree(options);
  if (range !== undefined && !tree) throw new UsageError(reportText.rangeNeedsRepository());
  const conditions: [string, ...Value[]][] = [['revision > 0 AND time >= ? AND time < ?', ...intervalOf(options)]];
  if (tree) conditions.push(['repo = ?', tree.repo]);
  // Two clones know the same entry, one of them from its day file.
  else
    conditions.push([
      `(kind != 'file' OR NOT EXISTS (SELECT 1 FROM entries AS twin WHERE twin.id = entries.id AND (twin.kind != 'file' OR twin.key < entries.key)))`,
    ]);
  if (project !== undefined) conditions.push(['project = ?', project]);
  if (options.id !== undefined) conditions.push(['id = ?', options.id]);
  if (branch !== undefined) conditions.push(['branch = ?', branch]);
  if (range !== undefined && tree) conditions.push(inRange(tree, range));
  if (grep) conditions.push(containing(searchable(grep)));
  const tables = grep ? 'entry_search CROSS JOIN entries ON key = entry_search.rowid' : 'entries';
  return [
    `${tables} WHERE ${conditions.map(([sql]) => sql).join(' AND ')}`,
    conditions.flatMap(([, ...values]) => values),
  ];
}

/** GLOB goes through the trigram index, for a part of the text that has three characters and none of GLOB's own. */
function containing(text: string): [string, ...Value[]] {
  const indexed = /[^*?[\]]{3,200}/u.exec(text)?.[0];
  return indexed ? ['text GLOB ? AND instr(text, ?) > 0', `*${indexed}*`, text] : ['instr(text, ?) > 0', text];
}

/** The entries of a range's commits, and the manual ones on the branch that it leads up to. */
function inRange(tree: WorkTree, range: string): [string, ...Value[]] {
  const hashes = hashesIn(tree, range).flatMap((hash) => [hash, hash.slice(0, 7)]);
  const [, base = '', tip] = /^(.*?)\.{2,3}(.*)$/.exec(range) ?? [];
  const branch = tip === '' || tip === 'HEAD' ? currentBranch(tree) : tip;
  const isOwnBranch =
    branch && hashes.length > 0 && !/[~^@]|^[\da-f]{7,}$/.test(base) && !`/${base}`.endsWith(`/${branch}`);
  return [
    "(hash IN (SELECT value FROM json_each(?)) OR (kind = 'manual' AND branch = ?))",
    JSON.stringify(hashes),
    isOwnBranch ? branch : null,
  ];
}
